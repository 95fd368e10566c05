-- One row per fleet and service that leaves the fleet with no share of preventive work on time.
select
    'fleetlife.toml' as path, 'work_orders' as kind, 'service' as column_name, fleet as value,
    'unclear_service' as rule, 'flagged' as action, reason as message
from unclear_services
