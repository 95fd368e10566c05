-- One row per fleet, named subsystem and whole month of the last four years.
select fleet, subsystem, month, failures
from subsystem_months
semi join (from fleet_months where not is_partial) using (fleet, month)
where subsystem != 'unspecified' and month > (select max(as_of) from fleets) - interval 4 years
