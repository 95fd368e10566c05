-- One row per row, with its distance in the unit that the roster gives its vehicle's meter.
-- moved_hours: the distance of an hour meter, unless the row names its own unit, or its file gives
-- that vehicle's hours apart.
create temp view metered as
select * replace (
    case
        when moved_hours is not null then null
        when {is_reading} and meter_unit != 'hours' and stated_unit is null
            then {distance} * kilometers(meter_unit) / kilometers('{unit}')
        else {distance}
    end as {distance},
    coalesce(moved_hours, {hours}) as {hours}
), {distance} as read_distance
from (
    select *, case
        when meter_unit = 'hours' and stated_unit is distinct from 'own'
            and coalesce({hours}, 0) = 0
            and (source_file, fleet, vehicle_key) not in (
                select (source_file, fleet, vehicle_key)
                from {rows}
                where meter_unit = 'hours' and {hours} > 0 and {distance} > 0
            )
        -- The reader has converted a number under a heading in the other unit of distance.
        then {distance} * (kilometers('{unit}') / kilometers(coalesce(stated_unit, '{unit}')))
    end as moved_hours
    from {rows}
)
