-- One row per vehicle on the roster or in a log, with the number of its group.
-- Vehicles of one fleet with the same attributes share a group. One that a campaign lists has its own.
with known as (
    select fleet, vehicle_key, min(vehicle_id) as vehicle_id
    from (
        select fleet, vehicle_key, vehicle_id from vehicles
        union all
        select fleet, vehicle_key, vehicle_id from vehicle_matches where vehicle_key is not null
    )
    group by all
),

described as (
    select fleet, vehicle_key, list((dimension, member) order by dimension) as traits
    from vehicle_attributes
    group by all
)

select
    fleet,
    vehicle_key,
    vehicle_id,
    dense_rank() over (order by fleet, traits, case
        when loose_id(vehicle_id) in (select loose_id(vehicle_id) from campaign_vehicles)
        then vehicle_key
    end) as vehicle_group
from known
left join described using (fleet, vehicle_key)
