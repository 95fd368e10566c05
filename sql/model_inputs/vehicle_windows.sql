-- One row per vehicle observed in the window or in service on the as-of date.
with totals as (
    select
        fleet,
        vehicle_key,
        sum(days) as days,
        total(distance) as distance,
        total(operating_hours) as operating_hours,
        sum(failures) as failures,
        sum(service_failures) as service_failures,
        sum(roadcalls) as roadcalls,
        sum(pull_ins) as pull_ins,
        total(real_cost) as real_cost,
        total(repair_cost + preventive_cost + overhaul_cost) as maintenance_cost
    from vehicle_months
    where in_window
    group by all
),

mileage as (
    select fleet, vehicle_key, max(life_distance) as life_distance
    from vehicle_months
    where life_distance is not null
    group by all
)

select
    fleet,
    vehicle_id,
    vehicle_key,
    garage,
    is_in_service,
    (as_of + 1 - in_service_on) / 365.25 as age_years,
    life_distance,
    coalesce(days, 0) as days,
    totals.* exclude (fleet, vehicle_key, days)
from vehicle_spans
cross join run_window
left join totals using (fleet, vehicle_key)
left join mileage using (fleet, vehicle_key)
where is_in_service or days is not null
