-- One row per reading. Odometers on work orders are rougher, so they count only for the time
-- that a vehicle's own readings do not reach.
create temp view readings as
with reach as (
    select fleet, vehicle_key, min(read_at) as first_read, max(read_at) as last_read
    from kept
    where odometer > 0
    group by all
)

select
    'meters' as kind, fleet, vehicle_id, vehicle_key, read_at, odometer, hour_meter,
    source_file, source_sheet, source_row
from kept
union all
select
    'work_orders', fleet, vehicle_id, vehicle_key, opened_at, odometer, null,
    source_file, source_sheet, source_row
from work_orders
left join reach using (fleet, vehicle_key)
where odometer > 0 and vehicle_key is not null and date_precision in ('time', 'day') and (
    first_read is null
    or opened_at not between first_read - interval 62 days and last_read + interval 62 days
);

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
