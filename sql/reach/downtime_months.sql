-- Outages that began in the past may last into recent months. Two days allow for clock changes,
-- and for closings with no time.
with outages as (
    select occurred_at as down_at, restore_hours as hours from failures
    union all
    select opened_at, coalesce(downtime_hours, (epoch_us(closed_at) - epoch_us(opened_at)) / 3.6e9)
    from work_orders
)

select min(down_at)::date as first_day
from outages
where epoch_us(down_at) + hours * 3.6e9 >= epoch_us(date '{recent_from}' - 2)
