-- One row per row of the roster, with the vehicle that it describes: its fleet, its number and
-- which holder of that number it is.
create temp table roster_rows as
with in_fleets as (
    select
        * replace (
            coalesce(
                fleet,
                case when min(fleet) over same_id = max(fleet) over same_id
                    then min(fleet) over same_id
                end,
                only_logged_fleet,
                'unassigned'
            ) as fleet
        ),
        (export, in_service_on is not null, in_service_on, retired_on, purchase_price, garage,
            resale_price, horsepower, driver_weight_tons, mode, source_sheet, source_row) as recency
    from roster_moves
    window same_id as (partition by vehicle_id)
),

listed as (
    select
        fleet, vehicle_id, loose_number, in_service_on,
        arg_max(retired_on, recency) as retired_on,
        arg_max(folded(mode), recency) as mode,
        bool_and(is_dropped) as is_dropped,
        min(export) as first_export,
        max(export) as last_export
    from in_fleets
    group by fleet, vehicle_id, loose_number, in_service_on
),

exports as (
    select export, max(in_service_on) as newest, list(distinct identity) as identities
    from in_fleets
    group by export
),

-- Numbers that pass to a new vehicle: a later roster leaves out the old one, and gives its number
-- to one that is over two years newer.
successions as (
    select old.fleet, old.vehicle_id, old.in_service_on, min(new.in_service_on) as passed_on
    from listed as old
    join listed as new using (loose_number)
    join exports as earlier on earlier.export = old.last_export
    join exports as later on later.export = new.first_export
    left join logged_stays as stay on stay.loose_number = old.loose_number and stay.fleet = old.fleet
    where old.is_dropped
        and new.in_service_on - old.in_service_on > 2 * 365
        and coalesce(old.mode = new.mode, true)
        and earlier.export < later.export
        -- The two files must be versions of one roster, which they are if they share a vehicle.
        and list_has_any(earlier.identities, later.identities)
        -- A service date from before the earlier export was made is a correction, not a purchase.
        and new.in_service_on >= earlier.newest
        -- The old vehicle's last bills may come late.
        and (old.fleet = new.fleet or coalesce(stay.last_day <= new.in_service_on + 90, true))
    group by all
),

-- If a whole fleet is left out, it may only be missing from that export. Its vehicles are retired
-- only if most of their numbers pass to new ones.
starts as (
    select
        listed.*,
        case
            when not bool_and(is_dropped or retired_on is not null) over same_fleet
                or count(passed_on) over same_fleet * 2 > count_if(is_dropped) over same_fleet
                then passed_on - 1
        end as handed_over_on
    from listed
    left join successions using (fleet, vehicle_id, in_service_on)
    window same_fleet as (partition by fleet)
),

-- The old and the new vehicle may overlap by up to a year, as when the dates give only years.
handovers as (
    select
        *,
        lag(coalesce(retired_on, handed_over_on)) over in_order - in_service_on as overlap,
        overlap <= 0 or (
            overlap <= 365
            and in_service_on - lag(in_service_on) over in_order > 2 * 365
            and retired_on is distinct from lag(retired_on) over in_order
        ) as is_new_holder
    from starts
    window in_order as (partition by fleet, vehicle_id order by in_service_on nulls first)
),

holders as (
    select fleet, vehicle_id, in_service_on, handed_over_on, count(*) filter (is_new_holder) over (
        partition by fleet, vehicle_id order by in_service_on nulls first
    ) as holder
    from handovers
)

select in_fleets.* replace (coalesce(retired_on, handed_over_on) as retired_on), holder
from in_fleets
join holders
    on in_fleets.fleet = holders.fleet
    and in_fleets.vehicle_id = holders.vehicle_id
    and in_fleets.in_service_on is not distinct from holders.in_service_on;

-- One row per vehicle, whatever the as-of date. Each detail is the last that any file gives.
create temp table roster as
with merged as (
    select
        fleet,
        vehicle_id,
        holder,
        {latest_details},
        arg_max(source_file, recency) as source_file,
        arg_max_null(source_sheet, recency) as source_sheet,
        arg_max(source_row, recency) as source_row,
        bool_and(is_dropped) as is_dropped,
        count(distinct in_service_on) > 1 or count(distinct purchase_price) > 1 as is_disputed
    from roster_rows
    group by fleet, vehicle_id, holder
)

select
    * replace (if(retired_on < in_service_on, null, retired_on) as retired_on),
    case when count(*) over (partition by fleet, vehicle_id) = 1 then vehicle_id
        else concat(vehicle_id, '@', in_service_on)
    end as vehicle_key,
    count(*) over (partition by vehicle_id) as namesakes
from merged;

insert into problems by name
with findings as (
    select *, 'roster_conflict' as rule,
        'The roster gives this vehicle more than one first day or price. This row holds. '
        || 'If the number was reused, give the earlier vehicle its retired_on.' as message
    from roster
    where is_disputed
    union all
    select *, 'number_reused',
        format('{{}} vehicles on the roster have this number. They are kept apart.', namesakes)
    from roster
    where namesakes > 1
)

select
    source_file as path, 'vehicles' as kind, source_sheet, source_row,
    'vehicle_id' as column_name, vehicle_id as value, rule, message
from findings;

insert into problems by name
select
    source_file as path, 'vehicles' as kind, 'retired_on' as column_name,
    'numbers_handed_over' as rule,
    format(
        'A later roster leaves out {{}} of these vehicles ({{}}) and gives each number to a much '
        || 'newer one. Each is taken to have retired the day before its successor began. '
        || 'Give each its retired_on, or list both if both still run.',
        count(*), some_of(list(vehicle_id))
    ) as message
from roster
where is_dropped and retired_on is not null
group by source_file;
