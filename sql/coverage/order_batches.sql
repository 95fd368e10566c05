-- One row per fleet and month whose repairs crowd on one day, as sums do: five or more, and three
-- times as many as on any other day.
with costed as not materialized (
    select fleet, opened_at::date as day, vehicle_key, subsystem, kind, real_cost
    from work_orders
    where kind in ('corrective', 'roadcall') and real_cost > 0 and is_first_job
),

busiest as (
    select fleet, arg_max(day, repairs) as day, count(*) > 1 as is_among_others
    from (select fleet, day, count(*) as repairs from costed group by all)
    group by fleet, month_of(day)
    having max(repairs) >= greatest(5, 3 * max(repairs, 2)[2])
)

-- The distinct counts are slow, so they are made for those days only.
select
    fleet,
    month_of(day) as month,
    count(*) as repairs,
    total(real_cost) as real_cost,
    count(distinct vehicle_key) as vehicles,
    is_among_others,
    -- Single repairs that share a date repeat a vehicle's subsystem, or leave most of them out.
    count(distinct (vehicle_key, subsystem, kind)) = repairs
        and 3 * repairs >= vehicles * count(distinct subsystem) as is_one_each
from costed
join busiest using (fleet, day)
group by fleet, day, is_among_others
