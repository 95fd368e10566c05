-- One row per kind of log: the months that it covers, up to the as-of date.
with months as (
    select
        kind,
        month,
        least(last_day, as_of.as_of) as reached_on,
        month - lag(month) over (partition by kind order by month) as gap_days
    from log_months
    cross join as_of
    where month <= as_of.as_of
)

select
    kind,
    min(month) as first_month,
    max(reached_on) as last_day,
    any_value(as_of.as_of) - max(reached_on) as days_behind,
    any_value(stale_after_days) + greatest(median(gap_days) - 31, 0)::int as days_allowed,
    days_behind > days_allowed as is_stale
from months
cross join as_of
cross join project
group by kind
