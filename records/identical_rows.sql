-- Identical rows with no id: keep as many as the file that holds the most of them.
create or replace temp table copies as
with per_file as (
    select {content}, export, list(rowid order by source_sheet, source_row) as row_ids
    from suspects
    where {rows}
    group by all
),

fullest as (
    select arg_max(row_ids, (len(row_ids), export)) as row_ids from per_file group by {content}
)

select unnest(row_ids) as row_id, generate_subscripts(row_ids, 1) as copy from fullest
union all
select row_id, copy from kept_totals;

insert into settled by name
select *, 1 as lines
from suspects
where rowid in (select row_id from copies) and {rows};

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    source_sheet,
    source_row,
    'identical_rows' as rule,
    'This row repeats an earlier one in the file, and has no id. Both are kept.' as message
from suspects
where rowid in (select row_id from copies where copy > 1);
