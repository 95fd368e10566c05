-- Both sides of each vehicle's failure rates in the window: a row of exposure with no subsystem,
-- and a row of failures per subsystem. Months of fleet totals cannot be split by vehicle.
with months as (
    select
        fleet,
        month,
        service_known and not distance_is_total as by_distance,
        failures_known and not hours_is_total as by_hours
    from fleet_months
    where in_window
)

select
    fleet,
    vehicle_key,
    total_if(by_distance, distance) as distance,
    total_if(by_hours, operating_hours) as operating_hours
from exposure_months
join months using (fleet, month)
where vehicle_key is not null
group by all
union all by name
select
    fleet,
    vehicle_key,
    subsystem,
    total_if(by_distance, mdbf_failures) as mdbf_failures,
    total_if(by_hours, mtbf_failures) as mtbf_failures
from failure_totals
join months using (fleet, month)
where vehicle_key is not null
group by all
