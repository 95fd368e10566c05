-- The use that meters show, and the use that counts toward no fleet's month.
with of_meters as (
    select source_file, source_kind, measure, count(*) as records, total(amount) as amount
    from meter_intervals
    unpivot (amount for measure in (distance, operating_hours))
    group by all
),

-- The vehicles and months whose use is a part of their fleet's total.
in_totals as (
    select distinct fleet, own.vehicle_key, month, measure
    from (
        select fleet, month, distance_is_total as distance, hours_is_total as operating_hours
        from exposure_months
        where vehicle_key is null
    )
    unpivot (is_total for measure in (distance, operating_hours))
    join use_months as own using (fleet, month)
    where is_total and own.vehicle_key is not null and not is_apart
),

plain_use as (
    select fleet, vehicle_key, month_of(period_start) as month, measure, source_file, counted
    from (from usage where fleet in (select fleet from in_totals))
    unpivot (counted for measure in (distance, operating_hours))
),

counted_use as (
    from overlapping_use
    union all by name
    select *, 'usage' as source_kind, 1 as records
    from plain_use
    semi join (from usage_periods where not may_overlap) using (fleet, vehicle_key, month)
),

set_aside as (
    select
        source_file, source_kind, measure, 'overlapping_period' as outcome, records,
        logged - counted as amount
    from overlapping_use
    where measure in ('distance', 'operating_hours')
    union all
    select source_file, source_kind, measure, 'in_fleet_total', records, counted
    from counted_use
    semi join in_totals using (fleet, vehicle_key, month, measure)
    union all
    -- A period that runs past the as-of date counts for its days up to then.
    select
        source_file, 'usage', measure, 'after_as_of', 1,
        amount * (period_end - as_of) / days_from(period_start, period_end)
    from (from usage cross join run_window where period_end > as_of)
    unpivot (amount for measure in (distance, operating_hours))
)

select
    source_file as path, source_kind as kind, measure as amount, outcome, true as rows_stay,
    sum(records) as rows, total(set_aside.amount) as total
from set_aside
where abs(set_aside.amount) > 1e-6
group by all
union all
select source_file, source_kind, measure, 'read', false, records, amount from of_meters
