-- One row per vehicle (or none) and month with time out of service. Open orders have none yet.
with of_other_incidents as (
    -- A repair after an incident that was not mechanical is no failure, but takes its time.
    select order_ref from named_orders where holds and not is_mechanical
),

other_orders as not materialized (
    from work_orders where kind not in ('corrective', 'roadcall')
    union all
    from work_orders
    semi join of_other_incidents on order_ref = record_ref(work_orders)
    where kind in ('corrective', 'roadcall')
),

outages as not materialized (
    select fleet, vehicle_key, occurred_at as down_at, restore_hours as hours, date_precision
    from failures
    union all
    select
        fleet,
        vehicle_key,
        opened_at,
        coalesce(downtime_hours, hours_out(opened_at, closed_at, timezone)),
        date_precision
    from other_orders
    cross join project
    where not is_open and coalesce(total_cost, 0) >= 0
),

ended as (
    select
        fleet,
        vehicle_key,
        down_at,
        make_timestamp(least(epoch_us(down_at) + hours * 3.6e9, epoch_us(as_of + 1))::bigint) as up_at
    from outages
    cross join run_window
    where hours >= 0 and date_precision in ('time', 'day')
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
        order by down_at, up_at rows between unbounded preceding and 1 preceding
    )
),

pieces as (
    select
        fleet, vehicle_key, month,
        (epoch_us(least(up_at, last_day(month) + 1)) - epoch_us(greatest(down_at, month))) / 3.6e9
            as hours
    from (
        select *, unnest(months_between(down_at, up_at)) as month from merged where up_at >= down_at
    )
    union all
    -- Outages dated by their month or year are not known to overlap.
    select fleet, vehicle_key, month, hours * month_share(month, date_precision = 'year')
    from (
        select *, unnest(months_stood_for(month_of(down_at), date_precision = 'year')) as month
        from outages
        where hours >= 0 and date_precision in ('month', 'year')
    )
)

select fleet, vehicle_key, month, total(hours) as downtime_hours
from pieces
group by all
