-- One row per file of {kind} and period: the rows accepted.
create temp table accepted_rows as
select
    source_file,
    day as first_day,
    period_last_day(day, coalesce(totals_per, date_precision)) as last_day,
    sum(row_count) as accepted
from log_days
join log_files using (kind, source_file)
where kind = '{kind}'
group by all;

insert into problems by name
select
    source_file as path,
    kind,
    '{dated}' as column_name,
    totals_per as value,
    'totals_inferred' as rule,
    format(
        'Every date is the first of a {{0}}, so each row counts for its whole {{0}}.', totals_per
    ) as message
from log_files
where kind = '{kind}' and totals_per is not null;
