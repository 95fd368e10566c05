-- One row per fleet and band of 10,000 in distance since new, over all history.
with counting as (
    select fleet, if(sum(service_failures) > 0, 'service_failures', 'failures') as counted
    from vehicle_months
    group by fleet
),

months as (
    select
        fleet,
        counted,
        distance,
        greatest(life_distance - distance / 2, distance / 2) as middle,
        if(counted = 'failures', failures, service_failures) as failed
    from vehicle_months
    join counting using (fleet)
    -- A month's failures need the whole month's distance.
    where distance > 0 and distance_days >= days and life_distance is not null
)

select
    fleet,
    counted,
    total(middle * distance) / total(distance) as life_distance,
    total(distance * distance) / total(distance) as step,
    total(distance) as distance,
    sum(failed) as failures
from months
where failed is not null
group by fleet, counted, floor(middle / 10000)
