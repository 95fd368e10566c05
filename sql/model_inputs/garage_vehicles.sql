-- One row per vehicle with a distance in the window: both sides of its rates, month for month.
select
    fleet,
    vehicle_key,
    total_if(service_failures is not null, distance) as failure_distance,
    sum(service_failures) as service_failures,
    total_if(real_cost is not null and not costs_pending, distance) as cost_distance,
    total_if(not costs_pending, on_days_measured(real_cost, distance_days, days)) as real_cost,
    total_if(
        not costs_pending,
        on_days_measured(repair_cost + preventive_cost + overhaul_cost, distance_days, days)
    ) as real_upkeep
from vehicle_months
join (select fleet, month, costs_pending from fleet_months) using (fleet, month)
where in_window and distance is not null
group by all
