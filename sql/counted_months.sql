-- One row per fleet and month, where the fleet's incidents are counts for a quarter or more that
-- are dated by one day. Any run of months as long as the period holds exactly one such count.
with lone_days as (
    select month_of(day) as month, min(day) as day
    from log_days
    where kind = 'incidents'
    group by all
    having min(day) = max(day)
),

gaps as (
    select
        fleet, month, incidents, day,
        datediff('month', lag(month) over (partition by fleet order by month), month) as gap
    from fleet_calendar
    left join lone_days using (month)
    where incidents is not null
),

rhythms as (
    select
        fleet,
        min(gap) as months,
        min(month) as first_month,
        max(month) + to_months(months::int - 1) as last_month
    from gaps
    group by fleet
    having min(gap) = max(gap) and min(gap) in (3, 6, 12)
        and count(day) = count(*) and avg(incidents) >= 10
        -- Two counts that are dated by a first may be two months, with the exports between missing.
        and (count(gap) > 1 or bool_and(day(day) > 1))
),

placed as (
    select
        fleet, month, months,
        month between first_month and last_month as is_covered,
        is_covered and month between window_start and window_end as is_rated
    from fleet_calendar
    join rhythms using (fleet)
    cross join run_window
)

-- The window keeps its latest whole periods.
select
    fleet,
    month,
    if(
        is_rated,
        row_number() over (alike order by month) > count(*) over alike % months,
        is_covered
    ) as is_counted
from placed
window alike as (partition by fleet, is_rated)
