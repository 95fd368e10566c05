-- One row per day of each calendar year from the first fact to the as-of date.
with span as (
    select date_trunc('year', min(day))::date as first_day, make_date(year(max(day)), 12, 31) as final_day
    from (
        select as_of as day from main.fleets
        union all select month from main.fleet_months
        union all select min(occurred_at)::date from main.failures
        union all select min(opened_at)::date from main.work_orders
    )
),

days as (
    select unnest(generate_series(first_day, final_day, interval 1 day))::date as date from span
)

select
    date,
    date_trunc('month', date)::date as month,
    year(date) as year,
    quarter(date) as quarter,
    year(date) + (first_month > 1 and month(date) >= first_month)::int as fiscal_year,
    (month(date) - first_month + 12) % 12 + 1 as fiscal_month,
    (fiscal_month + 2) // 3 as fiscal_quarter,
    dayname(date) as weekday
from days
cross join (select fiscal_year_start_month as first_month from main.project)
