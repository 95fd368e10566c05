-- A vehicle's incidents up to two days apart may want the same order, and so decide each other's.
-- A run of them that goes on for a month is not followed to its end.
with nearby as (
    select distinct fleet, vehicle_key, occurred_at::date - date '{recent_from}' as day
    from incidents
    semi join (
        from work_orders
        where opened_at >= date '{recent_from}' - 4 and opened_at < date '{recent_from}' + 4
    ) using (fleet, vehicle_key)
    where occurred_at >= date '{recent_from}' - 33 and occurred_at < date '{recent_from}' + 33
),

runs as (
    select min(day) - 1 as begins, max(day) + 1 as ends
    from (
        select *, count(*) filter (is_start) over (partition by fleet, vehicle_key order by day) as run
        from (
            select *, day - lag(day) over (partition by fleet, vehicle_key order by day) > 2 as is_start
            from nearby
        )
    )
    group by fleet, vehicle_key, run
    having begins < 0 and ends >= 0
)

select
    if(min(begins) < -30, date '0001-01-01', date '{recent_from}' + min(begins)::int) as first_day,
    if(max(ends) > 30, date '9999-12-30', date '{recent_from}' + max(ends)::int) as last_day
from runs
