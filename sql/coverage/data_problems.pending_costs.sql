-- Flags each month whose costs are not all in yet, unless its orders are merely young.
select
    'inbox/work_orders' as path,
    'work_orders' as kind,
    strftime(month, '%Y-%m') as value,
    'pending_costs' as rule,
    'flagged' as action,
    format(
        '{} has {} of its {} work orders of {} still open with no cost. The month would look '
        || 'cheap, so it is left out of cost rates, lives, savings, the cost forecast and '
        || 'availability. Export those orders again once they are closed.',
        fleet, round(pending_orders)::bigint, round(orders)::bigint, strftime(month, '%B %Y')
    ) as message
from pending_months
where is_overdue
