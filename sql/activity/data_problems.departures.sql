-- Flags each fleet with vehicles that have likely left, though the roster does not say so.
with per_fleet as (
    select
        fleet,
        left_on is not null as is_gone,
        max(source_file) as path,
        format(
            '{} has {} on the roster with no retired_on and no record {} ({}).{}',
            fleet,
            if(count(*) = 1, '1 vehicle', count(*) || ' vehicles'),
            if(bool_or(is_dropped), 'for months', 'for a year or more'),
            some_of(list(vehicle_id)),
            if(
                bool_or(is_dropped),
                format(' A later roster leaves out {} of them.', count(*) filter (is_dropped)),
                ''
            )
        ) as finding
    from departed_vehicles
    group by fleet, is_gone
)

select
    path,
    'vehicles' as kind,
    'retired_on' as column_name,
    fleet as value,
    if(is_gone, 'vehicles_gone', 'vehicles_quiet') as rule,
    'flagged' as action,
    concat_ws(
        ' ',
        finding,
        if(
            is_gone,
            'Each is taken to have left service after its last record.',
            'The logs cannot tell whether they have left, so they still count as in service.'
        ),
        'Give each its retired_on, or add its missing records.'
    ) as message
from per_fleet
