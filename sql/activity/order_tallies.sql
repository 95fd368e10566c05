-- One row per group of vehicles, garage, kind and month with work orders. An order counts under
-- the kind of its first job, and a visit under each kind of its jobs.
with by_kind as (
    select
        o.fleet, kind,
        coalesce(o.garage, stay.garage) as garage,
        coalesce(vehicle_group, 0) as vehicle_group,
        month_of(opened_at) as dated_month,
        date_precision = 'year' as is_year,
        count_if(is_first_job) as orders,
        count_if(is_first_of_kind) as visits,
        count_if(is_first_job and total_cost is not null) as costed_orders,
        count_if(is_first_job and awaits_cost(is_open, total_cost)) as pending_orders,
        count_if(
            is_first_job and closed_at is null and downtime_hours is null and not is_open
            and coalesce(total_cost, 0) >= 0
        ) as untimed_orders,
        total(total_cost) as booked_cost,
        total(real_cost) as real_cost
    from work_orders as o
    left join vehicle_groups using (fleet, vehicle_key)
    left join garage_stays as stay on is_during(stay, o, opened_at::date)
    group by all
),

spread as (
    select *, month_share(month, is_year) as share
    from (select *, unnest(months_stood_for(dated_month, is_year)) as month from by_kind)
)

select fleet, vehicle_group, garage, kind, month, total(share * columns('orders$|visits|_cost$'))
from spread
where month <= (from as_of)
group by fleet, vehicle_group, garage, kind, month
