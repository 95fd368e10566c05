-- One row. No row that stands for a year may lie across the line, and an as-of date matters to the
-- past only while an old order has a step that comes later.
with line as (
    select if(
        exists (from surveyed_files where last_year is not null or totals_per = 'year'),
        date_trunc('year', date '{line}')::date,
        date '{line}'
    ) as recent_from
)

select
    recent_from,
    least(date '{as_of}', greatest(recent_from, (
        select max(last_step) from surveyed_files where first_date < recent_from
    ))) as past_as_of
from line
