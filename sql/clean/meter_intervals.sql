-- Use between successive plausible readings. One row per vehicle, meter and pair of readings. A
-- meter that is only ever read on the first of the month is taken to be read as the month begins.
with read_on_firsts as (
    select meter, 1 as days_earlier
    from intervals
    group by meter
    having bool_and(day(period_start) = 2 and day(period_end) = 1)
),

plausible as (
    select meter, read_at, value, kind, source_file, source_sheet, source_row
    from (
        select *, if(column_name = 'odometer', odometer, hour_meter) as value
        from readings
        join meters_read using (fleet, vehicle_key)
    ) as r
    anti join verdicts as v
        on v.meter = r.meter and v.moment = epoch_us(read_at) and v.reading = r.value
        and v.rule = 'implausible_reading'
    where value is not null
),

-- The row of each day's last reading, which ends one interval and begins the next.
origins as materialized (
    select
        meter,
        read_at::date as day,
        unnest(max({{
            read_at: read_at, value: value, kind: kind,
            source_file: source_file, source_sheet: source_sheet, source_row: source_row
        }}))
    from plausible
    group by meter, day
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
    is_estimated,
    later.kind as source_kind,
    later.source_file,
    later.source_sheet,
    later.source_row,
    earlier.source_file as earlier_file,
    earlier.source_sheet as earlier_sheet,
    earlier.source_row as earlier_row
from intervals
join meters_read using (meter)
left join read_on_firsts using (meter)
left join origins as later on later.meter = intervals.meter and later.day = intervals.period_end
left join origins as earlier
    on earlier.meter = intervals.meter and earlier.day = intervals.period_start - 1
