-- One row per fleet with usage, which covers each day from the fleet's first row to its last.
select
    fleet,
    min(period_start) filter (distance is not null) as distance_from,
    max(least(period_end, as_of)) filter (distance is not null) as distance_to,
    min(period_start) filter (operating_hours is not null) as hours_from,
    max(least(period_end, as_of)) filter (operating_hours is not null) as hours_to
from usage
cross join run_window
group by fleet
