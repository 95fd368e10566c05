-- A period across the line shares its total with the shorter ones within it.
select min(period_start) as first_day, max(period_end) as last_day
from usage
where period_start < '{recent_from}' and period_end >= '{recent_from}'
