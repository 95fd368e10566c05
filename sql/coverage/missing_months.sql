-- One row per fleet, log and month that looks like a missing export: part of a silence in which
-- the fleet would usually have had ten records or more. Chance does that once in 22,000 times.
-- A log's last month is here too if its export looks cut short, or it holds only a stray date.
-- So are the months whose open orders an export of closed ones leaves out.
with months as (
    select
        fleet, kind, month, activity, likely_activity,
        if(kind = 'incidents', incidents, orders) as records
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
        rate * likely_activity as expected_records,
        sum(rate * likely_activity) over (partition by fleet, kind, silence) as expected_in_silence
    from placed
    join usual using (fleet, kind)
    where records is null
        -- The months between two counts for a longer period are silent by design.
        and (kind != 'incidents' or (fleet, month) not in (
            select (fleet, month) from counted_months where is_counted
        ))
),

absent as (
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
),

-- A mistyped date, long after the log's real end, does not make its month a known one.
strays as (
    select
        fleet,
        kind,
        month,
        rate * likely_activity as expected_records,
        format(
            '{} has only {} of its usual {} or so {} in {}, after a month or more with none. '
            || 'A date may be mistyped, so the month is left out of rates. '
            || 'Check the latest dates in inbox/{}.',
            fleet, ceil(records)::bigint, round(expected_records)::bigint, replace(kind, '_', ' '),
            strftime(month, '%B %Y'), kind
        ) as message
    from placed
    join usual using (fleet, kind)
    semi join (select fleet, kind, (month + interval 1 month)::date as month from absent)
        using (fleet, kind, month)
    where silence = months_with_records
        and records * 10 <= expected_records
        -- Only usage that has stopped too tells a stray date from a log that thins out.
        and activity is null
),

silent_or_stray as (
    from absent union all from strays
),

unclosed as (
    select
        fleet,
        'work_orders' as kind,
        month,
        expected_records,
        format(
            '{} likely lacks about {}% of its work orders of {}: the export seems to hold closed '
            || 'orders only, and they take about {} days to close. The month is left out of rates '
            || 'until most have closed. Add the open orders to inbox/work_orders.',
            fleet, 5 * round(20 * absent_share)::bigint, strftime(month, '%B %Y'),
            round(mean_days_to_close)::bigint
        ) as message
    from unclosed_months
),

gaps as (
    from silent_or_stray
    union all
    from unclosed anti join silent_or_stray using (fleet, kind, month)
)

from gaps
union all
select
    fleet,
    kind,
    month,
    expected_records,
    format(
        'The log of {} stops on {}, where it would usually have about {} more in the next {} days. '
        || 'The export is likely cut short, so the month is left out of rates for {}. '
        || 'Add the rest to inbox/{}.',
        replace(kind, '_', ' '), strftime(last_day, '%-d %B %Y'), round(expected_in_log)::bigint,
        silent_days, fleet, kind
    )
from cut_months
anti join gaps using (fleet, kind, month)
