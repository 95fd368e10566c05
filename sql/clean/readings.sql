-- One row per reading. Those on work orders are rougher, so they count only for the time that a
-- vehicle's own readings do not reach.
create temp view readings as
with reach as (
    select
        fleet, vehicle_key,
        min(read_at) filter (odometer > 0) - interval 62 days as odometer_from,
        max(read_at) filter (odometer > 0) + interval 62 days as odometer_to,
        min(read_at) filter (hour_meter > 0) - interval 62 days as hours_from,
        max(read_at) filter (hour_meter > 0) + interval 62 days as hours_to
    from kept
    group by fleet, vehicle_key
),

on_orders as (
    select
        'work_orders', fleet, vehicle_id, vehicle_key, opened_at,
        if(opened_at between odometer_from and odometer_to, null, nullif(odometer, 0)) as distance,
        if(opened_at between hours_from and hours_to, null, nullif(hour_meter, 0)) as hours,
        source_file, source_sheet, source_row
    from work_orders
    left join reach using (fleet, vehicle_key)
    where coalesce(odometer, hour_meter) is not null and is_first_job
        and vehicle_key is not null and date_precision in ('time', 'day')
)

select
    'meters' as kind, fleet, vehicle_id, vehicle_key, read_at, odometer, hour_meter,
    source_file, source_sheet, source_row
from kept
union all
from on_orders where coalesce(distance, hours) is not null;

-- One row per vehicle and kind of meter, in batches that bound the memory needed.
create temp table meters_read as
with counted as (
    select
        fleet, vehicle_id, vehicle_key,
        count(odometer) as odometer, count(hour_meter) as hour_meter
    from readings
    group by all
)

select
    *,
    row_number() over (order by column_name, fleet, vehicle_key) - 1 as meter,
    dense_rank() over (order by fleet) - 1 as fleet_number,
    sum(reading_count) over (partition by column_name order by fleet, vehicle_key) // {batch_size}
        as batch
from (unpivot counted on odometer, hour_meter into name column_name value reading_count)
where reading_count > 0;

create temp table intervals (
    meter bigint, period_start date, period_end date, use double, start_reading double,
    is_estimated bool
);

create temp table verdicts (meter bigint, moment bigint, reading double, use double, rule text);
