-- One problem per file that has lines, and one per row that merely repeats another.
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
anti join (from counted_lines where copy > 1) using (record_id, copy)
where copy > 1;
