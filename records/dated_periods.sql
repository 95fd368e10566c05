-- One row per accepted row of {kind}, with its period filled in.
create temp view dated as
with filled as (
    select
        raw.* replace (
            coalesce(inferred.period_start, raw.period_start) as period_start,
            coalesce(raw.period_end, inferred.period_end, raw.period_start) as period_end
        ),
        raw.period_end is null as is_inferred
    from raw_{kind} as raw
    join (from log_files where kind = '{kind}') as files using (source_file)
    left join (from inferred_periods where kind = '{kind}') as inferred
        on if(raw.period_end is null, raw.period_start, null) = logged_on
        and raw.vehicle_id is not distinct from logged_id
        and raw.fleet is not distinct from logged_fleet
        and files.is_monthly = inferred.is_monthly
)

select *, period_start as first_day, period_end as last_day from filled;

insert into problems by name
with lengths as (
    select source_file, days_from(first_day, last_day) as days, count(*) as row_count
    from dated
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
