-- One row per vehicle, subsystem and month of the window: the restore hours that ran at the same
-- time as those of an earlier failure.
with outages as (
    select
        fleet, vehicle_key, subsystem, month_of(occurred_at) as month,
        epoch(occurred_at) / 3600 as down,
        down + restore_hours as up
    from failures
    where restore_hours > 0 and vehicle_key is not null and date_precision in ('time', 'day')
        and occurred_at >= (select window_start from run_window)
),

shared as (
    select *, least(up, coalesce(max(up) over earlier, down)) - down as hours
    from outages
    window earlier as (
        partition by fleet, vehicle_key order by down, up desc, subsystem
        rows between unbounded preceding and 1 preceding
    )
)

select
    fleet, vehicle_key, coalesce(subsystem, 'unspecified') as subsystem, month,
    total(hours) as hours
from shared
where hours > 1e-6
group by all
