-- One row per fleet and month with work orders.
with by_kind as (
    select
        fleet, kind,
        vehicle_key is null as has_no_vehicle,
        month_of(opened_at) as dated_month,
        date_precision = 'year' as is_year,
        count(*) as orders,
        count(total_cost) as costed_orders,
        sum(awaits_cost(is_open, total_cost)::int) as pending_orders,
        sum((
            closed_at is null and downtime_hours is null and not is_open
            and coalesce(total_cost, 0) >= 0
        )::int) as untimed_orders,
        total(total_cost) as booked,
        total(real_cost) as today
    from work_orders
    group by all
),

spread as (
    select *, month_share(month, is_year) as share
    from (select *, unnest(months_stood_for(dated_month, is_year)) as month from by_kind)
)

select
    fleet,
    month,
    total(share * orders) as orders,
    total(share * costed_orders) as costed_orders,
    total(share * pending_orders) as pending_orders,
    total_if(kind in ('corrective', 'roadcall'), share * untimed_orders) as untimed_repairs,
    total_if(kind = 'overhaul', share * orders) as overhauls,
    total(share * booked) as total_cost,
    total_if(kind = 'corrective', share * booked) as corrective_cost,
    total_if(kind = 'roadcall', share * booked) as roadcall_cost,
    total_if(kind = 'preventive', share * booked) as preventive_cost,
    total_if(kind = 'overhaul', share * booked) as overhaul_cost,
    total_if(kind = 'accident', share * booked) as accident_cost,
    total_if(kind = 'capital', share * booked) as capital_cost,
    total_if(kind = 'other', share * booked) as other_cost,
    total(share * today) as real_cost,
    total_if(kind in ('corrective', 'roadcall'), share * today) as real_repair_cost,
    total_if(kind = 'preventive', share * today) as real_preventive_cost,
    total_if(kind = 'overhaul', share * today) as real_overhaul_cost,
    total(if(kind = 'overhaul', 0, share * orders)) as routine_orders,
    total_if(has_no_vehicle, share * today) as cost_of_no_vehicle
from spread
where month <= (from as_of)
group by all
