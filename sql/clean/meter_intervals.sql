-- Use between successive plausible readings. One row per vehicle, meter and pair of readings. A
-- meter that is only ever read on the first of the month is taken to be read as the month begins.
with read_on_firsts as (
    select meter, 1 as days_earlier
    from intervals
    group by meter
    having bool_and(day(period_start) = 2 and day(period_end) = 1)
)

select
    fleet,
    vehicle_id,
    vehicle_key,
    period_start - coalesce(days_earlier, 0) as period_start,
    period_end - coalesce(days_earlier, 0) as period_end,
    case when column_name = 'odometer' then use end as distance,
    case when column_name = 'hour_meter' then use end as operating_hours,
    start_reading,
    is_estimated
from intervals
join meters_read using (meter)
left join read_on_firsts using (meter)
