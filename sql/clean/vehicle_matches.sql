-- One row per number and fleet in the logs, and stretch of days in which they mean one vehicle.
create temp table matches as
with names as (
    select row_number() over () as name, *
    from (select distinct logged_id, logged_fleet from logged)
    left join fleet_spellings on logged_fleet = found
    left join logged_fleets on loose_id(logged_id) = loose_number
),

-- An exact number beats one that lost its zeros, and the row's own fleet beats the others.
best_fits as (
    select
        name,
        roster.*,
        coalesce(in_service_on, date '0001-01-01') as first_day,
        coalesce(retired_on, date '9999-12-30') as last_day
    from names
    join roster on loose_id(logged_id) = loose_id(vehicle_id)
    qualify rank() over (
        partition by name order by fleet is distinct from spelling, vehicle_id <> logged_id
    ) = 1
),

candidates as (
    select *, count(*) over same_name as rivals
    from best_fits
    window same_name as (partition by name)
    qualify min(vehicle_id) over same_name = max(vehicle_id) over same_name
),

-- Where several vehicles have had one number, a row belongs to the one whose service is nearest in
-- time. These are the days on which that can change.
turning_days as (
    select name, date '0001-01-01' as from_day from names
    union
    select name, unnest([
        first_day,
        last_day + 1,
        first_day - ((first_day - lag(last_day) over in_order) // 2)::int
    ])
    from candidates
    where rivals > 1
    window in_order as (partition by name order by first_day, last_day)
),

stretches as (
    select
        *,
        lead(from_day, 1, date '9999-12-31') over (partition by name order by from_day) - 1
            as to_day
    from turning_days
    where from_day < date '9999-12-31'
),

nearest as (
    select *, greatest(first_day - to_day, from_day - last_day, 0) as days_away
    from stretches
    join candidates using (name)
    qualify rank() over (
        partition by name, from_day order by days_away, if(days_away > 0, last_day, null)
    ) = 1
),

-- Where two vehicles of one fleet hold a number at once, it means the newer one.
chosen as (
    from nearest
    window at_once as (partition by name, from_day)
    qualify min(fleet) over at_once = max(fleet) over at_once and holder = max(holder) over at_once
)

select
    logged_id,
    logged_fleet,
    from_day,
    stretches.to_day,
    coalesce(chosen.fleet, spelling, if(is_known, null, only_logged_fleet), 'unassigned') as fleet,
    coalesce(chosen.vehicle_id, logged_id) as vehicle_id,
    coalesce(chosen.vehicle_key, logged_id) as vehicle_key,
    meter_unit,
    in_service_on,
    retired_on,
    case
        when logged_id is null or not exists (from roster) then null
        when chosen.name is null then if(is_known, 'ambiguous_vehicle', 'not_on_roster')
        when chosen.vehicle_id <> logged_id then 'vehicle_id_matched'
        when spelling <> chosen.fleet and spelling in (select fleet from roster)
            then 'fleet_differs'
    end as rule
from stretches
join names using (name)
left join chosen using (name, from_day)
left join (select distinct name, true as is_known from best_fits) using (name);

-- The matches that have something to report, so that only their rows are looked at again.
create temp table doubtful_matches as
select kind, matches.*
from logged
join matches
    on logged.logged_id = matches.logged_id
    and logged.logged_fleet is not distinct from matches.logged_fleet
where rule is not null or first_day < in_service_on or last_day > retired_on;
