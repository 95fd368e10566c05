-- One row: the last whole months up to the as-of date, or with no whole month, the days covered.
with bounds as (
    select
        as_of.as_of,
        window_months,
        least(
            (select min(first_month) from log_spans where kind != 'financials'),
            month_of(as_of.as_of)
        ) as history_start,
        month_of(as_of.as_of + 1) as first_unfinished_month
    from as_of
    cross join project
)

select
    as_of,
    history_start,
    greatest(history_start, (first_unfinished_month - to_months(window_months::int))::date)
        as window_start,
    if(first_unfinished_month > history_start, first_unfinished_month - 1, as_of) as window_end
from bounds
