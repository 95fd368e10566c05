-- Flags each month that looks like a missing export, or one cut short.
select
    'inbox/' || kind as path,
    kind,
    strftime(month, '%Y-%m') as value,
    'missing_export' as rule,
    'flagged' as action,
    message
from missing_months
