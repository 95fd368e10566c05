-- One row per row, with its fingerprint, and its file's place in the order of names.
create temp table exports as
select *, dense_rank() over (order by export_of(source_file, source_sheet)) as export
from (select distinct source_file, source_sheet from raw_{kind});

create temp view printed as
select placed.*, export, {fingerprint} as print
from placed
left join exports
    on placed.source_file = exports.source_file
    and placed.source_sheet is not distinct from exports.source_sheet;

-- One row per fingerprint that repeats. Most are one row copied into several exports, of which
-- the last is kept. kept_export is NULL for the rest, whose rows are the suspects.
create temp table repeated as
with per_file as (
    select print, export, count(*) as row_count, min(hash(print, {content})) as content
    from printed
    semi join repeated_prints using (print)
    group by print, export
)

select
    print,
    case when max(row_count) = 1 and min(content) = max(content) then max(export) end as kept_export
from per_file
group by print;

create temp table suspects as
select * exclude (print)
from printed
semi join (from repeated where kept_export is null) using (print);

create temp view unsuspected as
select printed.* exclude (print, export)
from printed
left join repeated using (print)
where repeated.print is null or export = kept_export;
