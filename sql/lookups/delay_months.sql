-- One row per fleet and whole month that the incident log covers: the minutes of service lost.
with by_month as (
    select
        fleet,
        date_trunc('month', occurred_at)::date as month,
        sum(delay_minutes) as minutes,
        sum(count) filter (delay_minutes is not null) as timed,
        sum(count) as failures
    from failures
    where evidence != 'order'
    group by all
)

select
    fleet,
    month,
    in_window,
    -- A month with no failure lost nothing. One whose failures give no delay is unknown.
    if(failures is null, 0, minutes) as minutes,
    coalesce(timed, 0) as timed,
    coalesce(failures, 0) as failures
from fleet_months
left join by_month using (fleet, month)
where incidents_known and not is_partial
    and fleet in (select fleet from by_month where minutes > 0)
    -- A total for a quarter or a year is dated in its first month.
    and fleet not in (select fleet from fleets where counted_per is not null)
