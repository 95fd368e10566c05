-- One row per file that times its openings but not its closings. The reader has blanked every
-- other closing that comes before its opening.
insert into problems by name
select
    source_file as path, 'work_orders' as kind, 'closed_at' as column_name,
    'closed_without_time' as rule,
    format(
        'Orders closed on the day of their opening, with no time, count as out of service until '
        || 'the end of that day. Add the time or downtime_hours. Orders in this file: {{}}.',
        count(*)
    ) as message
from work_orders
where closed_at < opened_at and closed_at = opened_at::date and downtime_hours is null
group by source_file;
