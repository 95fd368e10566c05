-- One note, where the default number of minutes decides which breakdowns are pull-ins.
insert into problems by name
select
    'inbox/incidents' as path,
    'incidents' as kind,
    'kind' as column_name,
    'split_by_delay' as rule,
    format(
        'Breakdowns are split by their delay: {{:,}} of over {minutes:g} minutes count as pull-ins, '
        || 'and {{:,}} as roadcalls. To confirm or change this, put pull_in_minutes = {minutes:g} '
        || 'at the top of fleetlife.toml.',
        coalesce(sum(count) filter (delay_minutes > {minutes}), 0),
        coalesce(sum(count) filter (delay_minutes <= {minutes}), 0)
    ) as message
from kept
where kind = 'breakdown' and delay_minutes is not null and vehicle_replaced is not true
having count(*) > 0;
