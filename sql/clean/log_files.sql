-- One row per file and kind of log.
create temp table surveyed_files as
with surveys as (
    select
        kind,
        source_file,
        sum(row_count) as row_count,
        min(day) as first_date,
        max(day) as last_date,
        max(last_day) as last_day,
        max(day) filter (date_precision = 'month') as last_month,
        max(day) filter (date_precision = 'year') as last_year,
        bool_and(day(day) = 1 and last_moment = day) as all_firsts,
        bool_and(month(day) = 1) as all_januaries,
        bool_or(date_precision in ('day', 'time')) as has_days,
        bool_or(has_totals) as has_totals,
        sum(closings) as closings,
        sum(finishes) as finishes
    from days
    group by kind, source_file
),

-- A file whose only date is the first of a month is ambiguous. It holds a month's totals if the
-- log's other files do, and otherwise one day's records.
judged as (
    select
        *,
        all_firsts and first_date < last_date as is_monthly,
        all_firsts and has_days and case
            when bool_and(all_firsts) over same_kind then bool_or(has_totals) over same_kind
            when first_date < last_date then has_totals
            else has_totals and not bool_or(has_totals and not all_firsts) over same_kind
        end as holds_totals,
        min(first_date) filter (closings + finishes > 0) over same_kind as closings_begin,
        max(last_date) over same_kind as log_ends
    from surveys
    window same_kind as (partition by kind)
)

select
    *,
    case
        when not holds_totals or holds_totals is null then null
        when bool_and(all_januaries) over alike
            and min(first_date) over alike < max(last_date) over alike then 'year'
        else 'month'
    end as totals_per,
    case
        when closings > 0 then 'closed_at'
        when finishes > 0 then 'work_finished_at'
        -- A small or recent file may close nothing although its log records closings.
        when last_date >= closings_begin and (row_count <= 20 or first_date > log_ends - 90)
            then 'any'
    end as closed_by
from judged
window alike as (partition by kind, holds_totals);
