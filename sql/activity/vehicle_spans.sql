-- One row per vehicle on the roster or in a log: the days on which it is observed.
with sightings as (
    select fleet, vehicle_key, vehicle_id, month, true as is_exposure from exposure_months
    union all
    select fleet, vehicle_key, vehicle_id, month, false from order_months
    union all
    select fleet, vehicle_key, vehicle_id, month, false from failure_months
    union all
    select distinct fleet, vehicle_key, vehicle_id, month_of(consumed_on), false from consumption
),

off_roster as (
    -- Every vehicle in a log has a match, so with a complete roster no sighting is read.
    select fleet, vehicle_key
    from vehicle_matches
    anti join vehicles using (fleet, vehicle_key)
    where vehicle_key is not null
),

disposed as (
    -- The roster says that these are gone, but not when. Each left after its last record.
    select fleet, vehicle_key, coalesce(last_day(max(month)), min(history_start) - 1) as gone_on
    from vehicles
    cross join run_window
    left join sightings using (fleet, vehicle_key)
    where status = 'disposed' and retired_on is null
    group by fleet, vehicle_key
),

unlisted as (
    -- With no roster, a vehicle is observed from when it is first seen to when it is last seen. A
    -- short gap at either end of the logs is chance, not a purchase or a retirement.
    select
        fleet,
        vehicle_key,
        min(vehicle_id) as vehicle_id,
        min(month) as first_seen,
        last_day(max(month)) as last_seen,
        case
            when fleet in (select fleet from vehicles) then 0
            when bool_or(is_exposure) then 45
            else 365
        end as grace_days
    from sightings
    semi join off_roster using (fleet, vehicle_key)
    group by fleet, vehicle_key
)

select
    fleet,
    vehicle_key,
    vehicle_id,
    garage,
    true as is_on_roster,
    left_on is null and gone_on is null and coalesce(retired_on >= as_of, true) as is_in_service,
    in_service_on,
    greatest(in_service_on, history_start) as first_day,
    least(left_on, gone_on, retired_on, as_of) as final_day
from vehicles
left join (select fleet, vehicle_key, left_on from departed_vehicles) using (fleet, vehicle_key)
left join disposed using (fleet, vehicle_key)
cross join run_window
union all by name
select
    fleet,
    vehicle_key,
    vehicle_id,
    false as is_on_roster,
    grace_days > 0 and last_seen + grace_days >= as_of as is_in_service,
    if(first_seen - grace_days <= history_start, history_start, first_seen) as first_day,
    if(last_seen + grace_days >= as_of, as_of, last_seen) as final_day
from unlisted
cross join run_window
