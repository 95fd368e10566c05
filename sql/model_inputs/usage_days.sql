-- One row per fleet and day of the window that has usage records of a single day.
-- A fleet's own total contains its vehicles' rows, so the two are never added.
select
    fleet,
    period_start as day,
    coalesce(total_if(vehicle_key is null, distance), total(distance)) as distance,
    coalesce(total_if(vehicle_key is null, operating_hours), total(operating_hours))
        as operating_hours
from usage
cross join run_window
where period_start = period_end and period_start between window_start and window_end
group by fleet, period_start
