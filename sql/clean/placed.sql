-- One row per accepted row, tied to its vehicle and fleet, with one spelling for each name.
create or replace temp view placed as
select
    dated.* replace ({spelled}matches.vehicle_id as vehicle_id, matches.fleet as fleet),
    matches.vehicle_key,
    matches.meter_unit
from dated
left join vehicle_matches as matches
    on dated.vehicle_id is not distinct from logged_id
    and dated.fleet is not distinct from logged_fleet
    and first_day between from_day and to_day
{spellings}
