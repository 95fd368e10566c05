-- Each row, with its distance in the unit that the roster gives its vehicle's meter.
-- A row that names its own unit stays as it is.
select * replace (
    case
        when meter_unit = 'hours' and stated_unit is distinct from 'own' then null
        when {is_reading} and meter_unit != 'hours' and stated_unit is null
            then {distance} * kilometers(meter_unit) / kilometers('{unit}')
        else {distance}
    end as {distance},
    -- The reader has converted a number under a heading in the other unit of distance.
    coalesce({hours}, case when meter_unit = 'hours' and stated_unit is distinct from 'own'
        then {distance} * (kilometers('{unit}') / kilometers(coalesce(stated_unit, '{unit}')))
    end) as {hours}
)
from {rows}
