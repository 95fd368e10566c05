-- One row per vehicle with a distance in the window: both sides of its rates, month for month.
select
    fleet,
    vehicle_key,
    total_if(service_failures is not null, distance) as failure_distance,
    sum(service_failures) as service_failures,
    total_if(real_cost is not null, distance) as cost_distance,
    total(real_cost) as real_cost
from vehicle_months
where in_window and distance is not null
group by all
