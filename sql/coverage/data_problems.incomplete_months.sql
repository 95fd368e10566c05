-- Flags each month whose export looks missing or incomplete, or whose costs are overdue.
select
    'inbox/' || log as path,
    log as kind,
    strftime(month, '%Y-%m') as value,
    if(status = 'pending', 'pending_costs', 'missing_export') as rule,
    'flagged' as action,
    reason as message
from coverage
where missing_records is not null or coverage.rule = 'pending_costs'
