-- One row per group of vehicles and dimension: the member that the group counts toward.
with attributes as (
    select 'garage' as dimension union select dimension from group_by
),

of_vehicles as (
    select distinct fleet, vehicle_group, dimension, coalesce(member, 'unspecified') as member
    from vehicle_groups
    cross join attributes
    left join vehicle_attributes using (fleet, vehicle_key, dimension)
),

of_whole_fleets as (
    -- What names no vehicle has an attribute only if all of the fleet's vehicles share it.
    select
        fleet,
        0 as vehicle_group,
        dimension,
        if(min(member) = max(member), min(member), 'unspecified') as member
    from fleets
    cross join attributes
    left join of_vehicles using (fleet, dimension)
    group by fleet, dimension
),

described as (
    from of_vehicles union all from of_whole_fleets
)

from described
union all
select
    fleet,
    vehicle_group,
    unnest(['agency', 'mode', 'fleet']),
    unnest(['all', coalesce(mode, 'unspecified'), fleet])
from (select distinct fleet, vehicle_group from described)
join fleets using (fleet)
