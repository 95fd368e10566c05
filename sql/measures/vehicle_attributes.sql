-- One row per vehicle and attribute that it has: its garage, and those named in group_by.
with standard as (
    from (
        select
            fleet, vehicle_key, garage, make, model, model_year::varchar as model_year, fuel_type,
            department, asset_class, status, batch
        from vehicles
    )
    unpivot (member for dimension in (columns(* exclude (fleet, vehicle_key))))
),

kept_from_source as (
    select
        fleet, vehicle_key, dimension,
        (attributes::json::map(varchar, varchar))[dimension] as member
    from vehicles
    cross join group_by
    where attributes is not null
),

named as (
    from standard where dimension = 'garage' or dimension in (from group_by)
    union all by name
    from kept_from_source
    anti join standard using (fleet, vehicle_key, dimension)
    where member is not null
)

-- An attribute with a value for nearly every vehicle, such as a serial number, would swamp kpis.
from named
qualify dimension = 'garage' or count(distinct member) over (partition by dimension) <= 500
