-- Coverage check: incidents that are counts for a quarter or more, each dated by one day.
-- A count stands for its own month and for the empty months around it.
with shapes as (
    select
        fleet,
        month,
        count(first_incident_day) > 0 as has_days,
        month + coalesce(min(first_incident_day) - 1, 0)::int as first_day,
        month + coalesce(max(last_incident_day) - 1, 0)::int as last_day,
        total(incidents) as mechanical,
        if(first_day = last_day, mechanical, sum(counted_incidents)) as in_batches
    from failure_totals
    where incidents > 0
    group by fleet, month
),

-- Such counts never fill three months in a row. From the first three that have incidents, the log
-- is an ordinary one.
before_ordinary as (
    select fleet, month, incidents
    from (
        select
            fleet, month, incidents,
            count(incidents) over (in_turn rows between current row and 2 following) = 3 as is_steady
        from fleet_calendar
        window in_turn as (partition by fleet order by month)
    )
    qualify not bool_or(is_steady) over (partition by fleet order by month)
),

gaps as (
    select
        *,
        max(if(incidents is null, null, month)) over in_turn as latest,
        min(if(incidents is null, null, month))
            over (in_turn rows between 1 following and unbounded following) as next,
        datediff('month', latest, next) as gap
    from before_ordinary
    window in_turn as (partition by fleet order by month)
),

judged as (
    select
        fleet,
        count(incidents) as counts,
        median(gap) filter (incidents is not null) as usual_gap,
        min(gap) as least_gap,
        case
            -- Two counts dated on the 1st may be two monthly totals, with exports missing between.
            when counts < 3 and bool_or(last_day = month) then null
            when usual_gap between 2.5 and 3.5 and least_gap >= 2 then 3
            when usual_gap between 5 and 7 and least_gap >= 3 then 6
            when usual_gap between 9 and 15 and least_gap >= 5 then 12
        end as months,
        count(*) > 2 * counts as is_mostly_empty,
        -- A date such as 2024-06 surely means a month. For 2024-06-01 that was only inferred.
        not bool_or(has_days)
            and not exists (from log_files where kind = 'incidents' and totals_per = 'month')
            as names_months,
        max(last_day) - min(first_day) >= 28 and max(gap) is not distinct from 1 as is_monthly
    from gaps
    left join shapes using (fleet, month)
    group by fleet
    having avg(incidents) >= 10 and 3 * total(in_batches) >= total(mechanical)
),

placed as (
    select
        fleet, month, months,
        incidents is not null as has_count,
        -- Where a count is skipped, its period is unknown.
        coalesce(month < latest + to_months(months) or gap < 2 * months, false) as is_covered,
        is_covered and month between window_start and window_end as is_rated
    from gaps
    join judged using (fleet)
    cross join run_window
    where months is not null or (is_mostly_empty and not names_months and not is_monthly)
),

-- A rate needs whole periods. The window keeps its latest counts, and for each of them as many
-- empty months as complete its period.
kept as (
    select
        *,
        if(
            is_rated,
            row_number() over (partition by fleet, is_rated, has_count order by month desc)
                <= if(has_count, 1, months - 1) * least(
                    sum(has_count::int) over alike,
                    sum((not has_count)::int) over alike // (months - 1)
                ),
            is_covered
        ) as is_kept
    from placed
    window alike as (partition by fleet, is_rated)
)

select
    fleet,
    'incidents' as log,
    month,
    if(is_kept, 'complete', 'missing') as status,
    'period_counts' as rule,
    period_name(months) as grain,
    null as missing_records,
    case
        when months is null then 'Incidents come in batches that may be the counts of any period.'
        when is_kept then format('Incidents are counted once per {}.', grain)
        else format('Incidents are counted once per {}, and no whole one holds this month.', grain)
    end as reason
from kept
