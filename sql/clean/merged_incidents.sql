-- One row per incident that has several rows in one file. It happened once, so nothing adds up.
select
    record_id,
    count(*) as lines,
    arg_min_null(columns('^source_'), not is_counted),
    min(incident_id) as incident_id,
    min(occurred_at) as occurred_at,
    arg_min(kind, list_position(['pull_in', 'roadcall', 'breakdown', 'not_mechanical'], kind))
        as kind,
    arg_min(columns(['subsystem', 'is_subsystem_inferred']), (occurred_at, -delay_minutes, subsystem))
        filter (subsystem is not null),
    min(columns(['garage', 'severity'])),
    max(columns([
        'delay_minutes', 'resumed_at', 'headway_minutes', 'lockout_minutes', 'vehicle_replaced',
        'count'
    ])),
    min(work_order_id) as work_order_id
from batch
group by record_id
