-- One row per fleet, month and measure: whether the logs behind the measure cover the month.
-- A fleet has no rows for a measure that it can never give.
with failed as (
    select
        fleet,
        month,
        total(service_failures) as service_failures,
        total(major_failures + other_failures) > 0 as has_severity,
        count(delay_minutes) > 0 as has_delays
    from failure_tallies
    group by fleet, month
),

sums as (
    select
        fleet,
        month,
        bool_or(log = 'incidents') as are_incidents_summed,
        bool_or(log = 'work_orders') as are_orders_summed
    from coverage
    where grain not in ('record', 'month')
    group by all
),

facts as (
    select
        m.*,
        service_known and logs_service as is_service_known,
        -- A month whose service failures all lack a severity or a delay is unknown, not zero.
        coalesce(service_failures, 0) = 0 as had_none,
        service_known and (has_severity or had_none and bool_or(has_severity) over so_far)
            as is_severity_known,
        service_known and (has_delays or had_none and bool_or(has_delays) over so_far)
            as is_delay_known,
        costs_known and not costs_pending as is_cost_known,
        orders_known and (fleet, month) not in (select (fleet, month) from sum_periods)
            as are_orders_single,
        r.downtime_hours is not null and vehicles > 0 as is_downtime_known,
        are_incidents_summed is true as sums_incidents,
        are_orders_summed is true as sums_orders
    from fleet_months as m
    join (
        select fleet, month, logs_service, downtime_hours
        from reliability_totals
        where scope = 'month'
    ) as r using (fleet, month)
    left join failed using (fleet, month)
    left join sums using (fleet, month)
    window so_far as (partition by fleet order by month)
),

kinds as (
    -- A log that never tells the two apart would give a scheduled share of 0% or 100%.
    select bool_or(kind = 'preventive') and bool_or(kind in ('corrective', 'roadcall')) as has_both
    from order_tallies
),

listed as (
    select fleet, month, unnest([
        {measure: 'mdbf', is_known: is_service_known and distance is not null, is_summed: sums_incidents},
        ('major_mdbf', is_severity_known and distance is not null, sums_incidents),
        ('mtbf_hours', failures_known and operating_hours is not null, sums_incidents),
        ('mean_repair_hours', are_orders_single, false),
        ('mean_restore_hours', are_orders_single, false),
        ('availability', is_downtime_known, sums_orders),
        ('delay_minutes', is_delay_known, sums_incidents),
        ('cost_per_distance', is_cost_known and distance is not null, sums_orders),
        ('cost_per_hour', is_cost_known and operating_hours is not null, sums_orders),
        ('scheduled_share', are_orders_single and has_both, false),
        ('pm_on_time_share', orders_known and fleet in (select fleet from preventive_months), false),
        ('upkeep_cost', is_cost_known, sums_orders),
        ('failures', failures_known, sums_incidents),
        ('service_failures', is_service_known, sums_incidents),
        ('major_failures', is_severity_known, sums_incidents),
        ('other_failures', is_severity_known, sums_incidents),
        ('unclassified_failures', is_severity_known, sums_incidents)
    ], recursive := true)
    from facts
    cross join kinds
)

select fleet, month, measure, is_known is true as is_known, is_summed
from listed
qualify bool_or(listed.is_known) over (partition by fleet, measure)
union all
select distinct fleet, month, 'share_past_benchmark', true, false from benchmark_months
