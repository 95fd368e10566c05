-- One row per accepted row of {kind}, with the first and last day that its date stands for.
create or replace temp view dated as
with precise as (
    select raw.* replace (coalesce(totals_per, date_precision) as date_precision)
    from raw_{kind} as raw
    left join (from log_files where kind = '{kind}' and totals_per is not null) using (source_file)
)

select
    *,
    {dated} as logged_at,
    {dated}::date as first_day,
    period_last_day({dated}, date_precision) as last_day
from precise
