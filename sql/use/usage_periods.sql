-- One row per usage record of several days, and per vehicle, garage and month of daily ones.
with of_days as (
    select
        fleet, vehicle_key, vehicle_id, garage,
        month_of(period_start) as month,
        max(period_end) as period_end,
        total(columns(['distance', 'operating_hours', 'ton_distance', 'scheduled_hours'])),
        max(vehicle_count) as vehicle_count
    from usage
    where period_start = period_end
    group by fleet, vehicle_key, vehicle_id, garage, month
),

added as not materialized (
    from of_days
    union all by name
    select
        fleet, vehicle_key, vehicle_id, garage, month_of(period_start) as month, period_end,
        distance, operating_hours, ton_distance, scheduled_hours, vehicle_count
    from usage
    where period_start < period_end
),

overlapping as (
    -- The months that need overlapping_use, which is slow: their records may overlap, cross a
    -- month's end or come from meters. For speed, a whole year is taken if any month may.
    select distinct
        fleet, vehicle_key,
        unnest(months_between(month, least(period_end, as_of))) as month
    from (
        select fleet, vehicle_key, min(month) as month, max(period_end) as period_end
        from added
        cross join run_window
        group by fleet, vehicle_key, year(added.month)
        having count(*) > bit_count(bit_or(1 << month(added.month))) or bool_or(
            added.period_end > least(last_day(added.month), as_of) or vehicle_count is not null
        )
        union all
        select fleet, vehicle_key, month_of(period_start), period_end from meter_intervals
    )
    cross join run_window
)

select added.*, overlapping.month is not null as may_overlap
from added
left join overlapping
    on overlapping.fleet = added.fleet
    and overlapping.vehicle_key is not distinct from added.vehicle_key
    and overlapping.month = added.month
