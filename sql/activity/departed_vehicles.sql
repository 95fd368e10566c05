-- One row per vehicle that seems to have left service, although the roster does not retire it.
with sightings as not materialized (
    select 'exposure' as log, fleet, vehicle_key, month from exposure_months
    union all
    select 'orders', fleet, vehicle_key, month from order_months
    union all
    select 'failures', fleet, vehicle_key, month from failure_months
    union all
    select distinct 'consumption', fleet, vehicle_key, month_of(consumed_on) from consumption
),

-- Most vehicles were seen lately, and their earlier months need not be read.
seen_lately as (
    from sightings
    where month > (select (month_of(as_of) - interval 3 months)::date from run_window)
),

unseen as (
    select loose_id(vehicle_id) as loose_number
    from vehicles
    anti join seen_lately using (fleet, vehicle_key)
    where retired_on is null
    union
    select loose_id(vehicle_id) from vehicles semi join dropped_vehicles using (fleet, vehicle_key)
),

last_sightings as (
    select fleet, vehicle_key, max(month) as last_month
    from sightings
    semi join (from vehicle_matches where loose_id(vehicle_id) in (from unseen))
        using (fleet, vehicle_key)
    group by all
),

-- A row that fits two vehicles is joined to neither, but may show that either is still in use.
unmatched as (
    select loose_id(vehicle_key) as loose_number, max(last_month) as last_unmatched
    from last_sightings
    anti join vehicles using (fleet, vehicle_key)
    group by all
),

inactive as (
    select
        fleet, vehicle_key, vehicle_id, garage, in_service_on, retired_on, source_file, last_month,
        dropped_vehicles.fleet is not null as is_dropped,
        month_of(coalesce(retired_on, as_of)) as final_month,
        greatest(last_month, last_unmatched, month_of(in_service_on), history_start) as unseen_after,
        date_diff('month', unseen_after, final_month) as months_unseen
    from vehicles
    cross join run_window
    left join dropped_vehicles using (fleet, vehicle_key)
    left join last_sightings using (fleet, vehicle_key)
    left join unmatched on loose_id(vehicle_id) = loose_number
    -- A dropped vehicle's retired_on is only the day before its number passed on.
    where (retired_on is null or is_dropped)
        and status is distinct from 'disposed'
        and loose_id(vehicle_id) in (from unseen)
        and months_unseen >= if(is_dropped, 3, 12)
),

-- Exports come by fleet or garage, so a vehicle is compared with those of its own fleet and garage.
peer_sightings as (
    select log, fleet, garage, vehicle_key, month
    from sightings
    join vehicles using (fleet, vehicle_key)
    where fleet in (select fleet from inactive)
),

logged_months as (
    select
        log, fleet, garage, month,
        count(*) as vehicles_seen,
        row_number() over (partition by log, fleet, garage order by month) as turn
    from peer_sightings
    group by log, fleet, garage, month
),

seen_rates as (
    select
        seen.log, seen.fleet, seen.garage, vehicle_key,
        count(*) as months_seen,
        max(turn) - min(turn) as months_spanned
    from peer_sightings as seen
    join logged_months as logged
        on (seen.log, seen.fleet, seen.month) = (logged.log, logged.fleet, logged.month)
        and seen.garage is not distinct from logged.garage
    group by all
),

peer_rates as (
    select log, fleet, garage, ratio(sum(months_seen - 1), sum(months_spanned)) as peer_share
    from seen_rates
    group by all
),

compared as (
    select
        inactive.fleet, vehicle_key, logged.log, peer_share,
        month > unseen_after as is_since,
        avg(vehicles_seen) filter (not is_since)
            over (partition by inactive.fleet, vehicle_key, logged.log) as usually_seen,
        -- A log that lost a third of its vehicles, unlike the roster, may have lost an export.
        is_dropped or vehicles_seen * 3 >= coalesce(usually_seen, 0) * 2 as is_whole
    from inactive
    join logged_months as logged
        on inactive.fleet = logged.fleet and inactive.garage is not distinct from logged.garage
    join peer_rates as peers
        on (logged.log, logged.fleet) = (peers.log, peers.fleet)
        and logged.garage is not distinct from peers.garage
    where month <= final_month and coalesce(month >= month_of(in_service_on), true)
),

-- In how many of the months since its last record each log would usually have named the vehicle.
missed as (
    select
        fleet, vehicle_key, log,
        least(
            ratio(any_value(months_seen), count(*) filter (not is_since)),
            coalesce(any_value(peer_share), 0)
        ) as share,
        share * count(*) filter (is_since) as months_missed,
        -- A vehicle in light use may run for years without an incident.
        if(log = 'failures', 0, share) * count(*) filter (is_since and is_whole)
            as months_surely_missed,
        -- A log that never named it may not cover it.
        any_value(months_seen) is not null as was_named
    from compared
    left join seen_rates using (log, fleet, vehicle_key)
    group by fleet, vehicle_key, log
),

-- Chance misses ten such months once in 22,000 times at most. Half the evidence will do for a
-- vehicle that a later roster leaves out.
judged as (
    select
        fleet,
        vehicle_key,
        max(months_missed) >= 10 as is_suspect,
        bool_or(if(
            is_dropped,
            months_unseen >= 6 and months_surely_missed >= 5 and (was_named or last_month is null),
            months_surely_missed >= 10 and was_named
        )) as is_gone
    from missed
    join inactive using (fleet, vehicle_key)
    group by all
)

select
    fleet,
    vehicle_key,
    vehicle_id,
    source_file,
    is_dropped,
    case when is_gone then if(last_month is null, history_start - 1, last_day(unseen_after)) end
        as left_on
from inactive
cross join run_window
left join judged using (fleet, vehicle_key)
where is_gone
    or (retired_on is null and (is_suspect or (is_dropped and last_month is not null)))
