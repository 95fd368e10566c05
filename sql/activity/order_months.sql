-- One row per vehicle and month with work orders.
with spread as (
    select *, month_share(month, is_year) as share, share * real_cost as cost
    from (
        select
            *,
            date_precision = 'year' as is_year,
            unnest(months_of_record(opened_at, date_precision)) as month
        from work_orders
        where vehicle_key is not null
    )
)

select
    fleet,
    vehicle_key,
    vehicle_id,
    month,
    total_if(kind = 'overhaul' and is_first_of_kind, share) as overhauls,
    total(cost) as real_cost,
    total_if(kind in ('corrective', 'roadcall'), cost) as real_repair_cost,
    total_if(kind = 'preventive', cost) as real_preventive_cost,
    total_if(kind = 'overhaul', cost) as real_overhaul_cost,
    total_if(kind in ('corrective', 'roadcall', 'preventive', 'overhaul'), share * total_cost)
        as upkeep_cost
from spread
where month <= (from as_of)
group by all
