-- Counts for source_files and log_months. One row per file and period: the rows accepted, those
-- that became records or lines of one, and the records.
create temp table tallies as
select
    source_file, first_day, last_day,
    coalesce(sum(accepted), 0) as accepted, sum(used) as used, sum(records) as records
from (
    select source_file, first_day, last_day, accepted, accepted as used, accepted as records
    from accepted_rows
    union all
    select source_file, first_day, last_day, 0, -1, -1 from set_aside
    union all
    select source_file, first_day, last_day, 0, lines, is_first_job::int from settled
)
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
