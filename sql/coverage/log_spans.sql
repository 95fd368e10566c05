-- One row per kind of log: the months that it covers, up to the as-of date.
with months as (
    select
        kind,
        month,
        least(last_day, as_of.as_of) as reached_on,
        least(days_from(month, last_day), 366) as period_days,
        month - lag(month) over (partition by kind order by month) as gap_days
    from log_months
    cross join as_of
    -- A month with no last day holds only stray dates.
    where month <= as_of.as_of and last_day is not null
),

spans as (
    select
        kind,
        min(month) as first_month,
        max(reached_on) as last_day,
        -- A log of one period has no gaps, so use that period's length.
        coalesce(median(gap_days), max(period_days))::int as days_apart
    from months
    group by kind
)

select
    kind,
    first_month,
    last_day,
    as_of.as_of - last_day as days_behind,
    case
        -- The next period must end, and its books close, before it can be exported.
        when kind = 'financials' or days_apart >= 89
            then days_apart + greatest(days_apart // 2, stale_after_days)
        else stale_after_days + greatest(days_apart - 31, 0)
    end as days_allowed,
    days_behind > days_allowed as is_stale
from spans
cross join as_of
cross join project
