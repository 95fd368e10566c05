-- One row per usage row whose period is not over. It may hold the use so far or the use planned,
-- and nothing tells which.
create table withdrawn as
from ({rows})
where last_day > date '{today}';

insert into problems by name
select
    source_file as path, 'usage' as kind, 'period_end' as column_name, 'period_not_over' as rule,
    format(
        'Rows for a period that runs to {{}} are left out until it is over. If they hold the use '
        || 'so far, give the last day counted as period_end. Rows in this file: {{}}.',
        max(last_day), count(*)
    ) as message
from withdrawn
group by source_file;
