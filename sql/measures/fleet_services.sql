-- One row per fleet, service and pattern. A fleet with any [[pm]] ignores its pm_interval keys.
select
    names.fleet, service, pattern, is_fleet_interval,
    services.fleet is not null as names_fleet,
    interval_distance, interval_hours, interval_days,
    coalesce(fleet_settings.pm_tolerance, services.pm_tolerance) as pm_tolerance
from (select distinct fleet from fleet_months) as names
join services on coalesce(services.fleet = names.fleet, true)
left join fleet_settings on fleet_settings.fleet = names.fleet
qualify is_fleet_interval = bool_and(is_fleet_interval) over (partition by names.fleet)
