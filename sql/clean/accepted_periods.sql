-- One row per file of {kind} and period: the rows accepted.
create temp table accepted_rows as
select source_file, first_day, last_day, is_inferred, count(*) as accepted from dated group by all;

insert into problems by name
with lengths as (
    select source_file, days_from(first_day, last_day) as days, sum(accepted) as row_count
    from accepted_rows
    where is_inferred
    group by all
),

named as (
    select *, case
        when days = 1 then 'a day'
        when days = 7 then 'a week'
        when days between 28 and 31 then 'a month'
        when days between 89 and 92 then 'a quarter'
        when days between 181 and 184 then 'half a year'
        when days between 365 and 366 then 'a year'
    end as length
    from lengths
)

select
    source_file as path,
    '{kind}' as kind,
    'period_end' as column_name,
    coalesce(length, concat_ws(' to ', nullif(min(days), max(days)), max(days)) || ' days')
        as value,
    'period_inferred' as rule,
    format(
        'Rows with no period_end are taken to cover {{}} each, from their spacing. '
        || 'Add period_end if that is wrong. Rows in this file: {{}}.',
        value, sum(row_count)
    ) as message
from named
group by source_file, length;
