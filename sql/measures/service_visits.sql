-- One row per vehicle, service and day on which it was done. An order that is still open, and has
-- no cost and no labor, is not done.
with visits as (
    select
        fleet, fleet_services.service, vehicle_key,
        opened_at::date as day,
        month_of(opened_at) as month,
        max(nullif(odometer, 0)) as odometer,
        max(nullif(hour_meter, 0)) as hour_meter
    from work_orders
    join fleet_services using (fleet)
    where kind = 'preventive' and vehicle_key is not null and date_precision in ('time', 'day')
        and coalesce(total_cost, 0) >= 0
        and (not awaits_cost(is_open, total_cost) or labor_hours > 0
            or work_finished_at is not null)
        -- The descriptions of an order's lines are joined by semicolons.
        and (pattern = '%' or len(list_filter(
            string_split(coalesce(work_orders.service, description), '; '),
            lambda line: line ilike pattern escape '!'
        )) > 0)
    group by all
),

logged_use as (
    select *, unnest(months_between(period_start, period_end)) as month
    from (
        select fleet, vehicle_key, period_start, period_end, distance, operating_hours, 1 as rank
        from usage
        union all
        select fleet, vehicle_key, period_start, period_end, distance, operating_hours, 2
        from meter_intervals
    )
    semi join (from fleet_services where coalesce(interval_distance, interval_hours) is not null)
        using (fleet)
),

progress as (
    select
        fleet, vehicle_key, day, rank,
        ratio(
            total(per_day * days_from(from_day, least(period_end, day))),
            total(per_day * days_from(from_day, least(period_end, last_day(month), as_of)))
        ) as share_run
    from (select distinct fleet, vehicle_key, month, day from visits)
    join (
        select
            *,
            coalesce(distance, operating_hours) / days_from(period_start, period_end) as per_day,
            greatest(period_start, month) as from_day
        from logged_use
    ) using (fleet, vehicle_key, month)
    cross join run_window
    group by fleet, vehicle_key, day, rank
)

from visits
left join (
    select fleet, vehicle_key, day, arg_min(share_run, rank) as share_run from progress group by all
) using (fleet, vehicle_key, day)
