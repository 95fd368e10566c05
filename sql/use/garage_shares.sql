-- One row per garage of a vehicle that ran from several in a month, and of a fleet's own totals.
with split as (
    select fleet, vehicle_key, month
    from use_months
    where vehicle_key is not null
    group by all
    having min(garage) < max(garage)
),

of_fleets as (
    -- Where a fleet's use is a total, that of the vehicles in its other garages goes with it.
    select
        fleet, null as vehicle_key, month, garage,
        if(own.vehicle_key is null or distance_is_total, own.distance, null) as distance,
        if(own.vehicle_key is null or hours_is_total, own.operating_hours, null) as operating_hours
    from use_months as own
    join (from exposure_months where vehicle_key is null) using (fleet, month)
    where own.vehicle_key is null or is_apart
),

by_garage as (
    select fleet, vehicle_key, month, garage, total(columns(['distance', 'operating_hours']))
    from (
        from use_months semi join split using (fleet, vehicle_key, month)
        union all by name
        from of_fleets
    )
    group by fleet, vehicle_key, month, garage
),

shares as (
    select
        fleet, vehicle_key, month, garage,
        ratio(coalesce(distance, 0), sum(distance) over whole) as of_distance,
        ratio(coalesce(operating_hours, 0), sum(operating_hours) over whole) as of_hours
    from by_garage
    window whole as (partition by fleet, vehicle_key, month)
    qualify count(garage) over whole > 0
)

select
    fleet, vehicle_key, month, garage,
    coalesce(of_distance, of_hours) as share,
    coalesce(of_hours, of_distance) as hours_share
from shares
where share is not null
