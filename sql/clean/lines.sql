-- Merges the lines of a work order or incident. The vehicle is that of any line that names one.
insert into {target} by name
with batch as (from {rows} where {in_batch}),

merged as (
{merged}),

places as (
    select
        record_id,
        min(columns(['logged_at', 'first_day', 'last_day'])),
        arg_min(date_precision, ({dated}, date_precision)) as date_precision,
        arg_max_null(
            columns(['fleet', 'vehicle_id', 'vehicle_key', 'meter_unit']),
            (vehicle_key is not null, fleet <> 'unassigned', fleet, vehicle_key)
        ){other_columns}
    from batch
    group by record_id
)

select * exclude (record_id) from merged join places using (record_id);
