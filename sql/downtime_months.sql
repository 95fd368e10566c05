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

numbered as materialized (
    -- Sorting by one number takes half as long as by two names.
    select *, row_number() over ()::int as vehicle
    from (select distinct fleet, vehicle_key from outages)
),

timed as not materialized (
    select vehicle, o.vehicle_key is null as has_no_vehicle, down_at, hours, date_precision
    from outages as o
    join numbered as n on n.fleet = o.fleet and n.vehicle_key is not distinct from o.vehicle_key
),

ended as (
    select
        vehicle,
        has_no_vehicle,
        down_at,
        make_timestamp(least(epoch_us(down_at) + hours * 3.6e9, epoch_us(tomorrow))::bigint) as up_at
    from timed
    cross join (select as_of.as_of + 1 as tomorrow from as_of)
    where hours >= 0 and date_precision in ('time', 'day')
),

merged as (
    -- Each outage keeps what lies past the vehicle's earlier ones, so overlaps count once.
    select
        vehicle,
        if(has_no_vehicle, down_at, greatest(down_at, max(up_at) over earlier)) as down_at,
        up_at
    from ended
    window earlier as (
        partition by vehicle order by down_at rows between unbounded preceding and 1 preceding
    )
),

-- Whole microseconds add up alike, whichever of two outages that begin together comes first.
pieces as (
    select
        vehicle, month,
        epoch_us(least(up_at, last_day(month) + 1)) - epoch_us(greatest(down_at, month)) as micros
    from (
        select *, unnest(months_between(down_at, up_at)) as month from merged where up_at >= down_at
    )
    union all
    -- Outages dated by their month or year are not known to overlap.
    select vehicle, month, hours * 3.6e9 * month_share(month, date_precision = 'year')
    from (
        select *, unnest(months_stood_for(month_of(down_at), date_precision = 'year')) as month
        from timed
        where hours >= 0 and date_precision in ('month', 'year')
    )
)

select fleet, vehicle_key, month, downtime_hours
from (select vehicle, month, sum(micros::hugeint) / 3.6e9 as downtime_hours from pieces group by all)
join numbered using (vehicle)
