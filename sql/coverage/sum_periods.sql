-- One row per fleet and month whose repairs are booked as sums: the period that holds it.
with periods as (
    select
        fleet,
        month,
        days,
        (month - to_months(((month(month) + 11 - phase) % months_to_spread)::int))::date
            as period_start,
        (period_start + to_months(months_to_spread::int))::date - 1 as period_end
    from fleet_calendar
    join summed_fleets using (fleet)
    where months_to_spread is not null and coalesce(month < single_orders_from, true)
)

select
    fleet,
    month,
    period_start,
    period_end,
    days / days_from(period_start, period_end) as share,
    coalesce(bool_or(real_repair_cost > 0) over period, false) as is_booked
from periods
left join fleet_totals using (fleet, month)
window period as (partition by fleet, period_start)
