-- One row per name in group_by that groups nothing.
select
    'fleetlife.toml' as path,
    'vehicles' as kind,
    'group_by' as column_name,
    dimension as value,
    'unusable_group_by' as rule,
    'flagged' as action,
    format(
        'group_by names "{}", but the roster has no value for it, or more than 500 different '
        'ones, so every vehicle counts as unspecified. Check that column of the roster with '
        'fleetlife inspect, or take the name out.',
        dimension
    ) as message
from group_by
anti join vehicle_attributes using (dimension)
