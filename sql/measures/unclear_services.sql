-- One row per fleet and service whose visits cannot be told from its other preventive orders.
select fleet, service, format(
    'Preventive orders of "{}" come about every {:.0f}% of its pm_interval, so some must be other '
    || 'checks, and there is no share on time. Say which count, in a [[pm]] with name, fleet, '
    || 'match = ["PM-A*"] and the interval. If all count, use match = ["*"].',
    fleet, 100 * avg(intervals_used)
) as reason
from service_checks
semi join (from fleet_services where is_fleet_interval) using (fleet, service)
group by fleet, service
having avg(intervals_used) < 0.6 and count(intervals_used) >= 3
union all
select distinct fleet, service, format(
    'No preventive order of "{}" counts as {}, so there is no share on time. Check how its orders '
    || 'give their kind, and their service or description.',
    fleet, if(is_fleet_interval, 'a visit', format('the [[pm]] "{}"', service))
)
from fleet_services
anti join service_visits using (fleet, service)
-- A service for every fleet need not be one that each of them gets.
where names_fleet or service not in (select service from service_visits)
