-- One row per vehicle of known age: when it came, in which batch, and when it went.
select
    fleet,
    vehicle_key,
    s.vehicle_id,
    batch,
    s.in_service_on,
    final_day as last_day,
    not is_in_service as is_retired
from vehicle_spans as s
join vehicles using (fleet, vehicle_key)
where s.in_service_on is not null
