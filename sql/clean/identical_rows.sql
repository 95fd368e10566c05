-- Rows with no id and the same values: keep as many as the file that holds the most of them.
-- One row per such row. A look-alike differs from the kept rows only in cells that are not stored.
create temp table same_values as
with counted as (
    select
        rowid as row_id, source_file, export, layout, {cells} as cells,
        hash({content}) as content,
        count(*) over (partition by content, export) as copies
    from suspects
    where {rows}
),

ranked as (
    select *, rank() over (partition by content order by copies desc, export desc) = 1 as holds
    from counted
),

holders as (
    select content, min(source_file) as holder, list(layout) as layouts, list(cells) as all_cells
    from ranked
    where holds
    group by content
)

select
    row_id, source_file, export, holds, holder,
    not holds and layout in layouts and cells not in all_cells as is_look_alike
from ranked
join holders using (content);

-- One row per export that has more look-alikes than true copies. It may be another part of the log,
-- or the same rows with a new row number or date of printing.
create temp table unlike_exports as
select
    export, min(source_file) as path, max(holder) as holder, count_if(is_look_alike) as look_alikes
from same_values
left join plain_copies using (export)
where not holds and '{overlap}' != 'replace'
group by export
having look_alikes > count_if(not is_look_alike) + coalesce(max(copies), 0);

insert into questions
select 'overlap', path, format(
    '{{:,}} rows have the same values as rows of {{}}, but differ in a column that is not read.',
    look_alikes, holder
)
from unlike_exports
where look_alikes >= 3;

create temp view counted_rows as
select row_id
from same_values
where holds or (is_look_alike and export in (select export from unlike_exports));

insert into settled by name
select *, 1 as lines from suspects where rowid in (from counted_rows);

insert into left_out by name
select {booked}, 'duplicate' as outcome
from suspects
where rowid in (select row_id from same_values anti join counted_rows using (row_id));
