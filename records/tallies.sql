-- One row per file and period: the rows accepted, those that made records, and the records.
-- Counting all rows and then mending the count for the suspects spares a pass through the joins.
create temp table tallies as
with counts as (
    select source_file, first_day, last_day,
        count(*) as accepted, count(*) as used, count(*) as records
    from dated
    group by all
    union all
    select source_file, first_day, last_day, 0, -count(*), -count(*) from suspects group by all
    union all
    select source_file, first_day, last_day, 0, sum(lines), count(*) from settled group by all
)

select
    source_file, first_day, last_day,
    sum(accepted) as accepted, sum(used) as used, sum(records) as records
from counts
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
