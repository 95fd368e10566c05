-- One row per vehicle (or none) and month with time out of service. Open orders have none yet.
with outages as (
    select fleet, vehicle_key, occurred_at as down_at, restore_hours as hours
    from failures
    union all
    select
        fleet,
        vehicle_key,
        opened_at,
        coalesce(downtime_hours, elapsed_hours(opened_at, closed_at, timezone))
    from work_orders
    cross join project
    where kind not in ('corrective', 'roadcall') and not is_open and coalesce(total_cost, 0) >= 0
),

ended as (
    select
        fleet,
        vehicle_key,
        down_at,
        make_timestamp(least(epoch_us(down_at) + hours * 3.6e9, epoch_us(as_of + 1))::bigint) as up_at
    from outages
    cross join run_window
    where hours >= 0
),

merged as (
    -- Each outage keeps what lies past the vehicle's earlier ones, so overlaps count once.
    select
        fleet,
        vehicle_key,
        if(vehicle_key is null, down_at, greatest(down_at, max(up_at) over earlier)) as down_at,
        up_at
    from ended
    window earlier as (
        partition by fleet, vehicle_key
        order by down_at rows between unbounded preceding and 1 preceding
    )
)

select
    fleet,
    vehicle_key,
    month,
    sum(epoch_us(least(up_at, last_day(month) + 1)) - epoch_us(greatest(down_at, month))) / 3.6e9
        as downtime_hours
from (select *, unnest(months_between(down_at, up_at)) as month from merged where up_at >= down_at)
group by all
