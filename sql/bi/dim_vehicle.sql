-- One row per vehicle on the roster or in a log, and one per fleet for what names no vehicle.
with seen as (
    select fleet, vehicle_key, min(vehicle_id) as vehicle_id
    from (
        select fleet, vehicle_key, vehicle_id from main.vehicles
        union all select distinct fleet, vehicle_key, vehicle_id from main.vehicle_months
        union all select distinct fleet, vehicle_key, vehicle_id from main.failures
        union all select distinct fleet, vehicle_key, vehicle_id from main.work_orders
        union all select fleet, null, null from main.fleets
    )
    group by all
)

select
    row_number() over (order by fleet, vehicle_key nulls first) as vehicle_ref,
    fleet, seen.vehicle_id, vehicle_key, garage, make, model, model_year, fuel_type, department,
    asset_class, status, in_service_on, retired_on, attributes
from seen
left join main.vehicles using (fleet, vehicle_key)
