-- Flags each month whose export looks missing or incomplete, or whose costs are overdue.
-- Over three months in a row with no records get one note.
with flagged as (
    select
        *,
        date_diff('month', date '1900-01-01', month)
            - row_number() over (partition by fleet, log, rule order by month) as gap
    from coverage
    where missing_records is not null or coverage.rule = 'pending_costs'
),

gaps as (
    select
        *,
        rule = 'no_records' and count(*) over same_gap > 3 as is_long,
        min(month) over same_gap as first_month,
        max(month) over same_gap as last_month
    from flagged
    window same_gap as (partition by fleet, log, rule, gap)
)

select
    'inbox/' || log as path,
    log as kind,
    strftime(month, '%Y-%m') as value,
    if(status = 'pending', 'pending_costs', 'missing_export') as rule,
    'flagged' as action,
    if(
        is_long,
        format(
            '{} has no {} from {} to {}, so those months are left out of rates. Add the exports '
            || 'to inbox/{} or, if its vehicles have gone, give each its retired_on.',
            fleet, replace(log, '_', ' '), strftime(first_month, '%B %Y'),
            strftime(last_month, '%B %Y'), log
        ),
        reason
    ) as message
from gaps
where not is_long or month = first_month
