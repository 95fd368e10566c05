-- One row per month, from the earliest date in any input to the as-of month.
with first_days (day) as (
    select as_of from as_of
    union all select min(period_start) from inferred_periods
    union all select min(first_date) from log_files
    union all select min(in_service_on) from raw_vehicles
    union all select min(month) from raw_price_index
),

months as (
    select unnest(months_between((select min(day) from first_days), as_of)) as month from as_of
),

bracketed as (
    select
        months.month,
        earlier.level as level_before,
        later.level as level_after,
        date_diff('month', earlier.month, months.month) as months_since,
        date_diff('month', months.month, later.month) as months_until
    from months
    asof left join index_months as earlier on months.month >= earlier.month
    asof left join index_months as later on months.month <= later.month
),

levels as (
    select
        month,
        case
            when months_since = 0 then 'index'
            when months_since + months_until > 0 then 'interpolated'
            else 'inflation_rate'
        end as basis,
        coalesce(
            level_before
                + (level_after - level_before) * ratio(months_since, months_since + months_until),
            level_before * pow(1 + inflation_rate, months_since / 12),
            level_after * pow(1 + inflation_rate, -months_until / 12),
            pow(1 + inflation_rate, date_diff('month', as_of, month) / 12)
        ) as level
    from bracketed, project, as_of
)

select month, arg_max(level, month) over () / level as price_factor, basis
from levels
