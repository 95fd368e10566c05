-- One row per accepted row of {kind}, with the first and last day that its date stands for.
create temp table files_of_totals as
select source_file, totals_per from log_files where kind = '{kind}' and totals_per is not null;

create temp view dated as
with precise as (
    select raw.* replace (coalesce(totals_per, date_precision) as date_precision)
    from raw_{kind} as raw
    left join files_of_totals using (source_file)
)

select *, {dated}::date as first_day, period_last_day({dated}, date_precision) as last_day
from precise;

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    '{dated}' as column_name,
    totals_per as value,
    'totals_inferred' as rule,
    format(
        'Every date is the first of a {{0}}, so each row counts for its whole {{0}}.', totals_per
    ) as message
from files_of_totals;
