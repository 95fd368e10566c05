-- A record made of lines takes its place in the file from the first, and its vehicle from any.
insert into settled by name
with places as (
    select
        record_id,
        count(*) as lines,
        min(columns(['source_file', 'export', 'first_day', 'last_day', 'source_sheet'])),
        arg_min(source_row, (source_sheet, source_row)) as source_row,
        arg_min(date_precision, ({dated}, date_precision)) as date_precision,
        arg_max_null(
            columns(['fleet', 'vehicle_id', 'vehicle_key', 'roster_garage']),
            (vehicle_key is not null, fleet <> 'unassigned', fleet, vehicle_key)
        )
    from counted_lines
    group by record_id
)

select * exclude (record_id) from merged join places using (record_id);

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    min(source_sheet) as source_sheet,
    arg_min(source_row, (source_sheet, source_row)) as source_row,
    '{id}' as column_name,
    arg_min({id}, (source_sheet, source_row)) as value,
    'lines_merged' as rule,
    format(
        'Rows that share an id are lines of one record. In this file, {{}} rows make {{}}.',
        sum(lines), count(*)
    ) as message
from settled
where lines > 1
group by source_file
union all by name
select
    source_file as path, '{kind}' as kind, source_sheet, source_row,
    '{id}' as column_name, {id} as value, 'repeated_row' as rule,
    'This row repeats an earlier one in the file, id and all. It counts once.' as message
from record_lines
anti join counted_lines using (record_id, copy)
where copy > 1;
