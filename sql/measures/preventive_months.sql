-- One row per group of vehicles and month: its preventive visits, and how many were on time.
-- A vehicle's preventive orders of one day are one visit. Only fleets with an interval are read.
with limits as (
    select
        fleet,
        pm_interval_distance * (1 + pm_tolerance) as most_distance,
        pm_interval_days * (1 + pm_tolerance) as most_days
    from fleet_settings
    where coalesce(pm_interval_distance, pm_interval_days) is not null
),

by_distance as (
    select fleet from limits where most_distance is not null
),

visits as (
    select
        fleet, vehicle_key,
        opened_at::date as day,
        month_of(opened_at) as month,
        max(nullif(odometer, 0)) as odometer
    from work_orders
    semi join limits using (fleet)
    where kind = 'preventive' and vehicle_key is not null and date_precision in ('time', 'day')
        and coalesce(total_cost, 0) >= 0
    group by all
),

logged_use as (
    select *, unnest(months_between(period_start, period_end)) as month
    from (
        select fleet, vehicle_key, period_start, period_end, distance, 1 as rank from usage
        union all
        select fleet, vehicle_key, period_start, period_end, distance, 2 from meter_intervals
    )
    semi join by_distance using (fleet)
    where distance is not null
),

progress as (
    -- The share of its month's distance that the vehicle had run by the end of the visit's day.
    select fleet, vehicle_key, day, arg_min(share_run, rank) as share_run
    from (
        select
            fleet, vehicle_key, day, rank,
            ratio(
                total(per_day * days_from(from_day, least(period_end, day))),
                total(per_day * days_from(from_day, least(period_end, last_day(month), as_of)))
            ) as share_run
        from visits
        join (
            select
                *,
                distance / days_from(period_start, period_end) as per_day,
                greatest(period_start, month) as from_day
            from logged_use
        ) using (fleet, vehicle_key, month)
        cross join run_window
        group by fleet, vehicle_key, day, rank
    )
    group by all
),

running as (
    -- Running counts of unknown months show whether any lies between two visits.
    select
        fleet, vehicle_key, month, distance,
        distance is null or distance_days < days as lacks_distance,
        total(coalesce(distance, 0)) over so_far as distance_so_far,
        count(*) filter (lacks_distance) over so_far as months_without_distance
    from vehicle_months
    semi join by_distance using (fleet)
    window so_far as (partition by fleet, vehicle_key order by month)
),

logged as (
    select
        fleet, month,
        count(*) filter (not orders_known) over (partition by fleet order by month)
            as months_without_orders
    from fleet_months
),

intervals as (
    select
        fleet, vehicle_key, month,
        day - lag(day) over in_turn as days_since,
        odometer - lag(odometer) over in_turn as by_odometer,
        if(lacks_distance, null, distance_so_far - distance * (1 - coalesce(share_run, 0))) as run,
        case when months_without_distance = lag(months_without_distance) over in_turn then
            run - lag(run) over in_turn
        end as by_use,
        if(by_odometer >= 0, by_odometer, by_use) as distance_since,
        -- A month that the log lacks may hide a visit.
        months_without_orders = lag(months_without_orders) over in_turn as follows_last_visit
    from visits
    join logged using (fleet, month)
    left join progress using (fleet, vehicle_key, day)
    left join running using (fleet, vehicle_key, month)
    window in_turn as (partition by fleet, vehicle_key order by day)
),

judged as (
    select
        fleet, vehicle_key, month,
        (most_distance is null or distance_since <= most_distance + 1e-6)
            and (most_days is null or days_since <= most_days + 1e-6) as is_on_time
    from intervals
    join limits using (fleet)
    where follows_last_visit
)

select fleet, vehicle_group, month, count(*) as visits, count(*) filter (is_on_time) as visits_on_time
from judged
join vehicle_groups using (fleet, vehicle_key)
where is_on_time is not null
group by all
