-- One row per fleet and log of events, where the log stops so far short of the end of its last
-- month, or of the as-of date, that chance cannot explain it.
with endings as (
    select
        kind,
        month_of(log_spans.last_day) as month,
        log_spans.last_day,
        least(last_day(log_spans.last_day), as_of) - log_spans.last_day as silent_days
    from log_spans
    cross join run_window
    where kind in ('incidents', 'work_orders')
),

pauses as (
    select kind, day, day - lag(day) over (partition by kind order by day) - 1 as days_before
    from (select distinct kind, day from log_days)
),

-- Weekends, holidays and logs that are written up once a month make silences of their own.
unusual as (
    select kind, month, last_day, silent_days
    from endings
    join pauses using (kind)
    where day <= last_day and silent_days >= 7
    group by all
    having min(day) <= last_day - 90
        -- Over a year, so as to hold the same holiday of the year before.
        and silent_days > 1.5 * max(days_before) filter (day >= month - interval 1 year)
),

paces as (
    select
        fleet,
        kind,
        total(if(kind = 'incidents', incidents, orders)) / sum(days) as records_per_day
    from unusual
    join log_spans using (kind)
    join fleet_calendar as earlier
        on earlier.month >= greatest(first_month, unusual.month - interval 1 year)
        and earlier.month < unusual.month
    group by fleet, kind
)

-- The log is judged whole: a fleet too small to show the cut has lost the same days.
select
    fleet,
    kind,
    month,
    last_day,
    silent_days,
    if(activity = 0, 0, coalesce(records_per_day, 0) * silent_days) as expected_records,
    sum(round(expected_records * 1000)) over (partition by kind) / 1000 as expected_in_log
from unusual
join fleet_calendar using (month)
left join paces using (fleet, kind)
-- A count or a sum stands for its whole period, whatever its date.
anti join (select fleet, 'incidents' as kind, month from counted_months where is_counted)
    using (fleet, kind, month)
anti join (select fleet, 'work_orders' as kind, month from lump_months where is_booked)
    using (fleet, kind, month)
qualify expected_in_log >= 10
