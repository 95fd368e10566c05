-- One row per vehicle (or none) and month with work orders.
with by_kind as (
    select
        fleet, vehicle_key, vehicle_id, kind,
        month_of(opened_at) as dated_month,
        date_precision = 'year' as is_year,
        count(*) as orders,
        count(total_cost) as costed_orders,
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
    vehicle_key,
    vehicle_id,
    month,
    total(share * orders) as orders,
    total(share * costed_orders) as costed_orders,
    total(share * orders) filter (kind = 'overhaul') as overhauls,
    total(share * booked) as total_cost,
    total(share * booked) filter (kind = 'corrective') as corrective_cost,
    total(share * booked) filter (kind = 'roadcall') as roadcall_cost,
    total(share * booked) filter (kind = 'preventive') as preventive_cost,
    total(share * booked) filter (kind = 'overhaul') as overhaul_cost,
    total(share * booked) filter (kind = 'accident') as accident_cost,
    total(share * booked) filter (kind = 'capital') as capital_cost,
    total(share * booked) filter (kind = 'other') as other_cost,
    total(share * today) as real_cost,
    total(share * today) filter (kind in ('corrective', 'roadcall')) as real_repair_cost,
    total(share * today) filter (kind = 'preventive') as real_preventive_cost,
    total(share * today) filter (kind = 'overhaul') as real_overhaul_cost
from spread
where month <= (select as_of from run_window)
group by all
