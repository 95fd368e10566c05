-- One row per row whose fingerprint repeats. Most are one row copied into several exports, of which
-- the last is kept. The rest are suspects.
create table set_aside as
with copies as materialized (
    select *, export_of(source_file, source_sheet) as export from ({copies})
),

verdicts as (
    select
        print,
        max(export) as last_export,
        count(*) > count(distinct export) or min(content) < max(content) as is_suspect
    from copies
    group by print
)

select print, source_file, source_sheet, logged_at, first_day, last_day, is_suspect
from copies
join verdicts using (print)
where is_suspect or export < last_export;

create table doubted as select print, logged_at from set_aside where is_suspect;
