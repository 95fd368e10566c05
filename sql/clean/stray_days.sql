-- One row per stray date: a few rows at either end of a log, set off from the rest by a gap of over
-- {least_gap} days that is also ten times as long as any other.
with dates as (
    -- Overlapping exports repeat a row, so a day counts the rows of its fullest file.
    select
        kind,
        day,
        max(row_count) as row_count,
        max(greatest(last_day, period_last_day(day, date_precision))) as covers_to
    from days
    group by all
),

gaps as (
    select
        kind,
        max(day) over earlier as day_before,
        day as day_after,
        day_after - day_before as gap,
        day - max(covers_to) over earlier as days_uncovered,
        sum(row_count) over earlier as rows_before,
        sum(row_count) over whole - rows_before as rows_after,
        least(rows_before, rows_after) <= least(5, sum(row_count) over whole / 10) as is_near_end,
        day_before = min(day) over whole or day = max(day) over whole as is_outermost
    from dates
    window
        whole as (partition by kind),
        earlier as (whole order by day rows between unbounded preceding and 1 preceding)
    qualify day_before is not null
),

wide as (
    from gaps
    window whole as (partition by kind)
    qualify is_near_end
        and days_uncovered > {least_gap}
        and gap > 10 * if(
            -- Under a dozen dates do not show how often a log reports, so allow for once a year.
            count(*) over whole < 12,
            365,
            -- Gaps that may themselves lead to a stray date are no measure.
            max(gap) filter (not (is_near_end and (is_outermost or gap > 731))) over whole
        )
),

spans as (
    select
        kind,
        max(day_after) filter (rows_before < rows_after) as begins_on,
        min(day_before) filter (rows_before > rows_after) as ends_on
    from wide
    group by kind
)

select kind, day, if(day < begins_on, begins_on, ends_on) as nearest_day
from dates
join spans using (kind)
where day < begins_on or day > ends_on
