-- One row per file among the rows whose fingerprint repeats, with its place in the order of names.
create temp table exports as
select *, dense_rank() over (order by export_of(source_file, source_sheet)) as export
from (select distinct source_file, source_sheet from ({copies}));

-- One row per such row.
create temp view copies as
{with_export};

-- Those that do not simply stand. Most are one row copied into several exports, of which the last
-- is kept. The rest are suspects.
create table set_aside as
with verdicts as (
    select
        print,
        max(export) as last_export,
        max(row_count) > 1 or min(content) < max(content) as is_suspect
    from (
        select print, export, count(*) as row_count, min(content) as content
        from copies
        group by print, export
    )
    group by print
)

select print, source_file, source_sheet, logged_at, first_day, last_day, is_suspect
from copies
join verdicts using (print)
where is_suspect or export < last_export;

create table doubted as select print, logged_at from set_aside where is_suspect;
