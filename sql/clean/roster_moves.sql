-- Tells a vehicle that moved between fleets from two vehicles with one number. After a move, the
-- logs name the fleets one after the other; for two vehicles, they name both at once.
create temp table logged_moves as
with listed_fleets as (
    select identity, loose_number, fleet, bool_and(is_replaced) as is_replaced
    from roster_listings
    group by all
),

changes as (
    select
        identity,
        first_day - lag(first_day) over in_order as days_before,
        lag(last_day) over in_order - first_day as overlap,
        -- With only a few rows, two vehicles' dates may fail to overlap by chance.
        lag(is_replaced or row_count >= 10) over in_order as is_telling
    from listed_fleets
    join logged_stays using (loose_number, fleet)
    window in_order as (partition by identity order by first_day, last_day, fleet)
)

select
    identity,
    -- A month's usage is dated on its first, and so may come before the old fleet's last row.
    bool_and(is_telling and (overlap < 0 or (overlap <= 31 and days_before > 31))) as is_in_turn
from changes
where overlap is not null
group by identity;

-- One row per row of the roster, with the number and the fleet that its vehicle ends up with.
create temp table roster_moves as
with compared as (
    select
        *,
        count(distinct (vehicle_id, fleet)) over (
            partition by loose_number, in_service_on, export
        ) > 1 as has_namesake
    from roster_listings
    left join logged_fleets using (loose_number)
    left join logged_moves using (identity)
),

-- A later file may put a vehicle in another fleet, or drop its leading zeros. The same service date
-- shows that it is the same vehicle.
moved as (
    select
        *,
        in_service_on is not null
            and not bool_or(has_namesake) over same_start
            and count(distinct folded(mode)) over same_start <= 1 as is_one_vehicle,
        arg_max(vehicle_id, (length(vehicle_id), vehicle_id)) over same_start as fullest_id,
        arg_max(fleet, export) over same_start as latest_fleet
    from compared
    window same_start as (partition by loose_number, in_service_on)
)

select
    * replace (
        if(is_one_vehicle, fullest_id, vehicle_id) as vehicle_id,
        if(is_one_vehicle and coalesce(is_in_turn, fleets_logged < 2, true), latest_fleet, fleet)
            as fleet
    ),
    fleet as listed_fleet
from moved;

-- One row per fleet that the roster no longer names, and whose vehicles went to one new fleet.
create temp table renamed_fleets as
with fleets_listed as (
    select
        listed_fleet,
        min(export) as first_export,
        max(export) as last_export,
        bool_and(is_replaced) as is_replaced,
        list(distinct fleet) filter (fleet <> listed_fleet) as moved_to,
        count(distinct identity) filter (fleet <> listed_fleet) as moved,
        count(distinct identity) filter (not is_retired) as active
    from roster_moves
    group by listed_fleet
)

select old.listed_fleet as old_name, new.listed_fleet as new_name
from fleets_listed as old
join fleets_listed as new on old.moved_to = [new.listed_fleet]
where old.is_replaced and old.moved * 2 > old.active and old.last_export < new.first_export;

-- The new name also takes the fleet's totals, and the vehicles that left under the old one.
update found_spellings set spelling = new_name
from renamed_fleets
where column_name = 'fleet' and spelling = old_name;

update roster_moves set fleet = new_name from renamed_fleets where fleet = old_name;

insert into problems by name
with changes as (
    select
        listed_fleet,
        latest_fleet,
        fleet = latest_fleet as has_moved,
        listed_fleet in (select old_name from renamed_fleets) as is_renamed,
        max(source_file) as path,
        count(distinct identity) as vehicles,
        some_of(list(distinct vehicle_id)) as numbers
    from roster_moves
    where is_one_vehicle
        and listed_fleet <> latest_fleet
        and (is_renamed or is_in_turn or (is_replaced and not has_moved))
    group by all
)

select
    path, 'vehicles' as kind, 'fleet' as column_name, listed_fleet as value,
    if(has_moved, 'fleet_changed', 'fleets_overlap') as rule,
    format(
        'A later roster puts {{}} of the vehicles of "{{}}" in "{{}}", with the same number and '
        || 'first day ({{}}). ',
        vehicles, listed_fleet, latest_fleet, numbers
    ) || case
        when not has_moved then
            'The logs name them in both fleets at once, so each would count twice. '
            || 'If they moved, remove the old fleet''s name from the roster and the logs, or '
            || 'rename it with values.fleet in their [[source]]. '
            || 'If these are other vehicles, list both in one file.'
        when is_renamed then
            'The fleet is taken to be renamed, and all its history goes by the new name. '
            || 'If these are two fleets, list both in one file.'
        else
            'The logs follow, so each is taken to have moved, with all its history. '
            || 'If these are other vehicles, list both in one file.'
    end as message
from changes;
