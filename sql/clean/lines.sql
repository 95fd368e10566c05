-- Merges the lines of a work order or incident into one record. It keeps the row number of its
-- first line, and takes the vehicle from whichever line names one.
insert into settled by name
with batch as (from counted_lines where {in_batch}),

merged as (
{merged}),

places as (
    select
        record_id,
        count(*) as lines,
        min(columns(['source_file', 'export', 'logged_at', 'first_day', 'last_day', 'source_sheet'])),
        arg_min(source_row, (source_sheet, source_row)) as source_row,
        arg_min(date_precision, ({dated}, date_precision)) as date_precision,
        arg_max_null(
            columns(['fleet', 'vehicle_id', 'vehicle_key', 'roster_garage']),
            (vehicle_key is not null, fleet <> 'unassigned', fleet, vehicle_key)
        ){other_columns}
    from batch
    group by record_id
)

select * exclude (record_id) from merged join places using (record_id);
