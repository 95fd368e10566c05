-- One row per row of the roster, with the vehicle that it describes: its fleet, its number and
-- which holder of that number it is.
create temp table roster_rows as
with spelled as (
    select
        raw.* replace (fleets.spelling as fleet, garages.spelling as garage),
        loose_id(vehicle_id) as loose_number,
        export_of(source_file, source_sheet) as export
    from raw_vehicles as raw
    left join fleet_spellings as fleets on raw.fleet = fleets.found
    left join found_spellings as garages
        on garages.column_name = 'garage' and raw.garage = garages.found
),

compared as (
    select
        *,
        count(distinct (vehicle_id, fleet)) over (
            partition by loose_number, in_service_on, export
        ) > 1 as has_namesake
    from spelled
    left join logged_fleets using (loose_number)
),

-- Another file may move a vehicle to another fleet, or drop its zeros. Its first day gives it away.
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
),

identified as (
    select * replace (
        if(is_one_vehicle, fullest_id, vehicle_id) as vehicle_id,
        if(is_one_vehicle and coalesce(fleets_logged, 0) < 2, latest_fleet, fleet) as fleet
    )
    from moved
),

in_fleets as (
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
    from identified
    window same_id as (partition by vehicle_id)
),

starts as (
    select fleet, vehicle_id, in_service_on, arg_max(retired_on, recency) as retired_on
    from in_fleets
    group by fleet, vehicle_id, in_service_on
),

-- A number may pass on within the old vehicle's last year, above all where dates are years.
handovers as (
    select
        *,
        lag(retired_on) over in_order - in_service_on as overlap,
        overlap <= 0 or (
            overlap <= 365
            and in_service_on - lag(in_service_on) over in_order > 2 * 365
            and retired_on is distinct from lag(retired_on) over in_order
        ) as is_new_holder
    from starts
    window in_order as (partition by fleet, vehicle_id order by in_service_on nulls first)
),

holders as (
    select fleet, vehicle_id, in_service_on, count(*) filter (is_new_holder) over (
        partition by fleet, vehicle_id order by in_service_on nulls first
    ) as holder
    from handovers
)

select in_fleets.*, holder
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
