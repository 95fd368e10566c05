-- One row. No row that stands for a year may lie across a line.
select
    date_trunc(step, date '{recent_from}')::date as recent_from,
    date_trunc(step, date '{events_from}')::date as events_from
from (
    select if(count(*) > 0, 'year', 'month') as step
    from surveyed_files
    where last_year is not null or totals_per = 'year'
)
