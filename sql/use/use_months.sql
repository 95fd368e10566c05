-- One row per vehicle (or none), garage and month with usage or meter readings.
with resolved as (
    select
        fleet, vehicle_key, vehicle_id, garage, month,
        total_if(measure = 'distance', counted) as distance,
        min(first_day) filter (measure = 'distance') as distance_from,
        max(final_day) filter (measure = 'distance') as distance_to,
        total_if(measure = 'operating_hours', counted) as operating_hours,
        min(first_day) filter (measure = 'operating_hours') as hours_from,
        max(final_day) filter (measure = 'operating_hours') as hours_to,
        total_if(measure = 'ton_distance', counted) as ton_distance,
        total_if(measure = 'scheduled_hours', counted) as scheduled_hours,
        greatest(
            total_if(measure = 'distance', vehicle_count),
            total_if(measure = 'operating_hours', vehicle_count),
            total_if(measure = 'ton_distance', vehicle_count)
        ) as vehicle_count,
        max(reading) filter (measure = 'distance') as odometer
    from overlapping_use
    group by fleet, vehicle_key, vehicle_id, garage, month
),

reported as (
    select
        fleet, vehicle_key, vehicle_id, garage, month,
        distance, operating_hours, ton_distance, scheduled_hours,
        if(distance is null, null, greatest(month, distance_from)) as distance_from,
        if(distance is null, null, least(last_day(month), distance_to)) as distance_to,
        if(operating_hours is null, null, greatest(month, hours_from)) as hours_from,
        if(operating_hours is null, null, least(last_day(month), hours_to)) as hours_to
    from usage_periods
    join usage_spans using (fleet)
    where not may_overlap
        and coalesce(distance, operating_hours, ton_distance, scheduled_hours) is not null
    union all by name
    from resolved
),

garage_totals as (
    select fleet, month, list(garage) as garages
    from reported
    where vehicle_key is null
    group by fleet, month
    having count(garage) = count(*)
)

select
    reported.* replace (coalesce(reported.garage, stay.garage) as garage),
    coalesce(not list_contains(garages, coalesce(reported.garage, stay.garage)), false) as is_apart
from reported
left join garage_totals using (fleet, month)
left join garage_stays as stay on is_during(stay, reported, month)
