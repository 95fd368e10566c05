-- One row per vehicle and attribute that it has: its garage, and those named in group_by.
with named as (
    select
        fleet,
        vehicle_key,
        dimension,
        coalesce(
            case dimension
                when 'garage' then garage
                when 'make' then make
                when 'model' then model
                when 'model_year' then model_year::varchar
                when 'fuel_type' then fuel_type
                when 'department' then department
                when 'asset_class' then asset_class
                when 'status' then status
                when 'batch' then batch
            end,
            (attributes::json::map(varchar, varchar))[dimension]
        ) as member
    from vehicles
    cross join (select 'garage' as dimension union select dimension from group_by)
)

select fleet, vehicle_key, dimension, member
from named
where member is not null
-- An attribute with a value for nearly every vehicle, such as a serial number, would swamp kpis.
qualify dimension = 'garage' or count(distinct member) over (partition by dimension) <= 500
