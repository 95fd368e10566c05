insert into left_out by name
select {booked}, 'repeated_row' as outcome
from record_lines semi join repeated_lines using (row_id);

-- One problem per file that has lines, and one per row that merely repeats another.
insert into problems by name
with records as (
    select record_id, source_file, count(*) as lines, min({id}) as id, min(source_row) as first_row
    from record_lines
    anti join repeated_lines using (row_id)
    group by all
    having count(*) > 1
)

select
    source_file as path, '{kind}' as kind, '{id}' as column_name,
    arg_min(id, (first_row, id)) as value,
    min(first_row) as source_row,
    'lines_merged' as rule,
    format(
        'Rows that share an id are lines of one record. In this file, {{}} rows make {{}}.',
        sum(lines), count(*)
    ) as message
from records
group by source_file
union all by name
select
    source_file as path, '{kind}' as kind, source_sheet, source_row,
    '{id}' as column_name, {id} as value, 'repeated_row' as rule,
    'Another row in the file gives this record too. It counts once.' as message
from record_lines
semi join repeated_lines using (row_id);
