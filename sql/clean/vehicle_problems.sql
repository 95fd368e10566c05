-- One problem per file of {kind}, vehicle and rule, at the first row concerned.
insert into problems by name
with doubtful_rows as (
    select
        source_file, source_sheet, source_row, logged_id, logged_fleet,
        matches.fleet, matches.vehicle_id, in_service_on, retired_on,
        unnest([
            rule,
            case when period_last_day({dated}, date_precision) < in_service_on
                or {dated}::date > retired_on then 'outside_service_dates'
            end
        ]) as rule
    from raw_{kind} as raw
    join (from doubtful_matches where kind = '{kind}') as matches
        on raw.vehicle_id = logged_id
        and raw.fleet is not distinct from logged_fleet
        and {dated}::date between from_day and to_day
),

per_vehicle as (
    select
        * exclude (source_sheet, source_row, logged_fleet),
        min(logged_fleet) as fleet_given,
        min(source_sheet) as first_sheet,
        arg_min(source_row, (source_sheet, source_row)) as first_row,
        count(*) as row_count
    from doubtful_rows
    where rule is not null
    group by all
)

select
    source_file as path,
    '{kind}' as kind,
    first_sheet as source_sheet,
    first_row as source_row,
    'vehicle_id' as column_name,
    logged_id as value,
    rule,
    concat(
        'Vehicle ', logged_id, ' ',
        case rule
            when 'vehicle_id_matched' then concat('is taken to be the roster''s ', vehicle_id)
            when 'not_on_roster' then concat('is not on the roster. It counts for "', fleet, '"')
            when 'ambiguous_vehicle' then concat(
                'fits more than one vehicle on the roster, and counts for "', fleet,
                '". Give its fleet and its full number'
            )
            when 'fleet_differs' then concat(
                'is in "', fleet_given, '" here and in "', fleet, '" on the roster, which holds'
            )
            else concat(
                'has rows outside its service (',
                concat_ws(' ', 'from ' || in_service_on, 'until ' || retired_on), '). They are kept'
            )
        end,
        '. Rows in this file: ', row_count, '.'
    ) as message
from per_vehicle;
