-- One row per suspect that is a total for some subject: a vehicle or a fleet, and a period.
create temp table restatable as
select rowid as row_id, dense_rank() over (order by {subject}) as subject, export, {amounts}
from suspects
where {is_a_total}
window same_subject as (partition by {subject})
qualify {is_counted};

-- One row per subject and amount: the file whose figure holds. That is the last one to give it,
-- so miles from one file and hours from another both count.
create temp table holding_files as
with figures as (
    unpivot restatable on {amounts} into name amount value figure
),

per_file as (
    select subject, amount, export, count(*) as row_count, min(figure) as low, max(figure) as high,
        total(figure) as figure
    from figures
    group by all
)

select
    subject,
    amount,
    if(min(low) = max(high), arg_max(export, (row_count << 32) + export), max(export)) as export,
    min(low) < max(high) and min(figure) < max(figure) as is_restated,
    arg_max(figure, export) as figure
from per_file
group by subject, amount;

insert into settled by name
with per_file as (
    select subject, export, {holds} from holding_files group by subject, export
)

select suspects.* replace ({held}), 1 as lines
from restatable
join per_file using (subject, export)
join suspects on suspects.rowid = row_id;

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    source_sheet,
    source_row,
    amount as column_name,
    figure as value,
    'restated' as rule,
    'An earlier file gives another figure for the same vehicle or fleet and period. This one '
    || 'holds. If the two should add up, put them in one file.' as message
from holding_files
join restatable using (subject, export)
join suspects on suspects.rowid = row_id
where is_restated
qualify row_number() over (partition by subject, amount order by source_sheet, source_row) = 1;
