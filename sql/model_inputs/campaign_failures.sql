-- One row per group of vehicles, subsystem and month with failures, in fleets that have a campaign.
select
    fleet, vehicle_group, subsystem, month,
    total(columns(['failures', 'distance_failures', 'mtbf_failures']))
from failure_tallies
where fleet in (select fleet from campaign_vehicles)
group by fleet, vehicle_group, subsystem, month
