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
    total(distance) filter (by_distance) as distance,
    total(operating_hours) filter (by_hours) as operating_hours
from exposure_months
join months using (fleet, month)
where vehicle_key is not null
group by all
union all by name
select
    fleet,
    vehicle_key,
    subsystem,
    total(mdbf_failures) filter (by_distance) as mdbf_failures,
    total(mtbf_failures) filter (by_hours) as mtbf_failures
from failure_months
join months using (fleet, month)
where vehicle_key is not null
group by all
