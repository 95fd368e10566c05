-- Identical rows with no id: keep as many as the file that holds the most of them.
insert into settled by name
with counted as (
    select *, count(*) over (partition by {content}, export) as copies from suspects where {rows}
)

select * exclude (copies), 1 as lines
from counted
qualify rank() over (partition by {content} order by copies desc, export desc) = 1;

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    source_sheet,
    source_row,
    'identical_rows' as rule,
    'This row repeats an earlier one in the file, and has no id. Both are kept.' as message
from settled
where {unnumbered}
qualify row_number() over (
    partition by {content}, other_cells, export order by source_sheet, source_row
) > 1;
