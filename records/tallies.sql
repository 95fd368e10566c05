-- One row per file and period: the rows accepted, those that made records, and the records.
create temp table tallies as
with accepted_rows as (
    select source_file, first_day, last_day, count(*) as accepted from dated group by all
),

used_rows as ({used_rows})

select
    source_file, first_day, last_day,
    sum(accepted) as accepted, coalesce(sum(used), 0) as used, sum(records) as records
from (from accepted_rows union all by name from used_rows)
group by all;

create temp view file_tallies as
select
    source_file as path,
    '{kind}' as kind,
    sum(accepted - used) as rows_duplicate,
    sum(if({is_later}, used, 0)) as rows_skipped
from tallies
group by source_file;

create temp view month_tallies as
select
    '{kind}' as kind,
    month_of(first_day) as month,
    sum(records) as records,
    max(last_day) as last_day
from tallies
where tallies.records > 0
group by month;
