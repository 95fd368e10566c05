-- One row per fleet, log and month that looks like a missing export: part of a silence in which
-- the fleet would usually have had ten records or more. Chance does that once in 22,000 times.
with months as (
    select fleet, kind, month, activity, if(kind = 'incidents', incidents, orders) as records
    from fleet_calendar
    join log_spans on month between first_month and log_spans.last_day
    where kind in ('incidents', 'work_orders')
),

placed as (
    select
        *,
        count(records) over (partition by fleet, kind order by month) as silence,
        count(records) over (partition by fleet, kind) as months_with_records
    from months
),

silences as (
    select fleet, kind, silence, count(*) as months_silent
    from placed
    where records is null
    group by all
),

usual as (
    -- Short silences count as zeros, so that a log kept once a quarter or a year is not "missing"
    -- in between. Those of a year or more, or at either end, would hide themselves if they did.
    select fleet, kind, median(ratio(coalesce(records, 0), activity)) as rate
    from placed
    left join silences using (fleet, kind, silence)
    where records is not null
        or (months_silent < 12 and silence not in (0, months_with_records))
    group by all
),

silent as (
    select
        fleet,
        kind,
        month,
        months_with_records,
        rate * activity as expected_records,
        sum(rate * activity) over (partition by fleet, kind, silence) as expected_in_silence
    from placed
    join usual using (fleet, kind)
    where records is null
)

select
    fleet,
    kind,
    month,
    expected_records,
    format(
        '{} has no {} in {}, where it would usually have about {}. The export is likely missing, '
        || 'so the month is left out of rates. Add it to inbox/{}.',
        fleet, replace(kind, '_', ' '), strftime(month, '%B %Y'),
        greatest(round(expected_records), 1)::bigint, kind
    ) as message
from silent
where expected_in_silence >= 10
    and expected_records > 0
    -- A burst of a few records in a few months is no habit.
    and months_with_records >= if(expected_records >= 10, 2, 6)
