-- One row per group of vehicles, garage and month: its services on time, and those missed.
select fleet, vehicle_group, garage, month, sum(on_time) as on_time, sum(missed) as missed
from service_checks
join vehicle_groups using (fleet, vehicle_key)
anti join unclear_services using (fleet)
group by all
