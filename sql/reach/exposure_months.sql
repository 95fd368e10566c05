-- A period across the line shares its total with the shorter ones within it, up to the as-of date.
select
    min(period_start) as first_day,
    max(period_end) as last_day,
    least((select as_of from run_window), greatest(date '{recent_from}', max(period_end))) as as_of
from usage
where period_start < '{recent_from}' and period_end >= '{recent_from}'
