-- One row per period, group and measure. Sides are added up and then divided: no ratio is averaged.
with placed as (
    select
        dimension,
        -- A record stays where it happened, wherever the roster has its vehicle today.
        if(dimension = 'garage', coalesce(garage, member), member) as member,
        measure, fleet, month, is_known, is_summed, numerator, denominator
    from measure_parts
    join measure_coverage using (fleet, month, measure)
    join group_members using (fleet, vehicle_group)
),

dated as (
    select
        *,
        make_date(year(month) - (month(month) < first_month)::int, first_month, 1) as year_start,
        last_day(year_start + interval 11 months) as year_end
    from placed
    cross join (select fiscal_year_start_month as first_month from project)
),

periods as (
    -- A sum for a quarter or a year counts toward its fiscal year, but says nothing of a month.
    select
        'month' as period, month as period_start, last_day(month) as period_end,
        is_known and not is_summed as is_counted, *
    from dated
    union all
    select 'fiscal_year', year_start, year_end, is_known, dated.*
    from dated
    cross join run_window
    -- The age of the fleet is taken at the year's end.
    where measure != 'share_past_benchmark' or month = month_of(least(year_end, as_of))
),

added as (
    select
        period, period_start, period_end, year(year_end) as fiscal_year, dimension, member, measure,
        total_if(is_counted, numerator) as numerator,
        total_if(is_counted, denominator) as denominator,
        bit_count(bit_or(1 << month(month)) filter (is_counted)) as months,
        count(distinct fleet) filter (is_counted) as fleets,
        bool_and(is_counted) as has_every_month
    from periods
    group by all
),

valued as (
    select
        added.* replace (
            round(numerator, 6) as numerator,
            if(is_total, null, round(denominator, 6)) as denominator
        ),
        case
            when is_total then round(numerator, 6)
            -- Failures with no use at all point to missing usage, not to a mean of zero.
            when measure in ('mdbf', 'major_mdbf', 'mtbf_hours') and numerator = 0 then null
            when measure = 'availability' and numerator < 0 then null
            else ratio(numerator, denominator)
        end as value,
        unit, higher_is_better, is_total,
        if(is_total and period = 'month', target / 12, target) as target,
        has_every_month and period_end <= as_of
            and (period_start >= history_start or measure = 'share_past_benchmark') as is_complete
    from added
    join measure_kinds using (measure)
    left join targets using (dimension, member, measure)
    cross join run_window
    where fleets > 0 and (is_total or numerator != 0 or denominator != 0)
)

select
    * exclude (has_every_month, higher_is_better, is_total),
    case
        when higher_is_better then value >= target
        when value > target then false
        when is_complete or not is_total then value <= target
    end as meets_target
from valued
