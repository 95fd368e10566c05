-- One row per row of the roster, and whether later exports replace its export and leave it out.
create temp table roster_listings as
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

-- The same number and service date in two exports is the same vehicle, even in another fleet.
traced as (
    select
        *,
        dense_rank() over (
            order by loose_number, in_service_on, if(in_service_on is null, fleet, null)
        ) as identity
    from spelled
),

relisted as (
    select
        *,
        export < max(export) filter (retired_on is null) over same_vehicle as is_relisted,
        count(retired_on) over same_vehicle > 0 as is_retired
    from traced
    window same_vehicle as (partition by identity)
),

-- An export is replaced if later ones list most of its vehicles again. A roster that is split into
-- files by fleet or garage lists each vehicle once, so none of its files is replaced.
exports as (
    select export, coalesce(avg(is_relisted::int) filter (not is_retired) > 0.5, false) as is_replaced
    from relisted
    group by export
)

select
    * exclude (is_relisted),
    not is_retired and bool_and(is_replaced) over (partition by identity) as is_dropped
from relisted
join exports using (export);
