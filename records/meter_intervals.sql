-- One row per vehicle, meter and pair of successive plausible readings on different days.
select
    fleet,
    vehicle_id,
    vehicle_key,
    period_start,
    period_end,
    case when column_name = 'odometer' then use end as distance,
    case when column_name = 'hour_meter' then use end as operating_hours,
    start_reading,
    is_estimated
from intervals
join meters_read using (meter)
