-- One row per fleet, subsystem and month whose failures are known. No failure counts as zero.
with failed as (
    select
        fleet, subsystem, month,
        total(columns([
            'failures', 'service_failures', 'distance_failures', 'mtbf_failures', 'delay_minutes',
            'real_cost'
        ]))
    from failure_tallies
    group by fleet, subsystem, month
),

subsystems as (
    select fleet, subsystem from failed group by all
),

logged as (
    select fleet, count(delay_minutes) > 0 as has_delays, count(real_cost) > 0 as has_costs
    from failed
    group by fleet
)

select
    fleet,
    subsystem,
    month,
    coalesce(failures, 0) as failures,
    coalesce(service_failures, 0) as service_failures,
    known_or_null(distance is not null, distance_failures) as distance_failures,
    known_or_null(operating_hours is not null, mtbf_failures) as mtbf_failures,
    known_or_null(has_delays, delay_minutes) as delay_minutes,
    known_or_null(has_costs and costs_known, real_cost) as real_cost
from fleet_months
join subsystems using (fleet)
join logged using (fleet)
left join failed using (fleet, subsystem, month)
where failures_known
