-- One row per group of vehicles, garage, kind and month with work orders.
with by_kind as (
    select
        fleet, garage, kind,
        coalesce(vehicle_group, 0) as vehicle_group,
        month_of(opened_at) as dated_month,
        date_precision = 'year' as is_year,
        count(*) as orders,
        count(total_cost) as costed_orders,
        sum(awaits_cost(is_open, total_cost)::int) as pending_orders,
        sum((
            closed_at is null and downtime_hours is null and not is_open
            and coalesce(total_cost, 0) >= 0
        )::int) as untimed_orders,
        total(total_cost) as booked_cost,
        total(real_cost) as real_cost
    from work_orders
    left join vehicle_groups using (fleet, vehicle_key)
    group by all
),

spread as (
    select *, month_share(month, is_year) as share
    from (select *, unnest(months_stood_for(dated_month, is_year)) as month from by_kind)
)

select fleet, vehicle_group, garage, kind, month, total(share * columns('orders$|_cost$'))
from spread
where month <= (from as_of)
group by fleet, vehicle_group, garage, kind, month
