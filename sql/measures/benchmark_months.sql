-- One row per group of vehicles and month: those in service at its end, against their benchmark.
with month_ends as (
    select month, least(last_day(month), as_of) as day, day = as_of as is_today
    from (select as_of, unnest(months_between(history_start, as_of)) as month from run_window)
),

lives as (
    select
        fleet, vehicle_group, garage_stays.garage, is_in_service,
        greatest(first_day, from_day) as first_day,
        least(final_day, to_day) as final_day,
        (in_service_on + to_months(round(12 * benchmark_life_years)::int))::date as reached_on
    from vehicle_spans
    join vehicle_groups using (fleet, vehicle_key)
    join fleets using (fleet)
    left join garage_stays using (fleet, vehicle_key)
    where in_service_on is not null and benchmark_life_years is not null
)

select
    fleet,
    vehicle_group,
    garage,
    month,
    count(*) as vehicles,
    count(*) filter (reached_on <= day) as vehicles_past
from lives
cross join month_ends
where day between first_day and final_day and (is_in_service or not is_today)
group by all
