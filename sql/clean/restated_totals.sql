-- One row per suspect that is a total for some subject: a vehicle or a fleet, a period, and a
-- garage if every row names one.
create temp table restatable as
with garages as (
    select distinct source_file, {garage} as garage from placed as suspects
),

named as (
    select hash({subject}) as subject, export, source_file, {garage} as garage from suspects
),

-- A later file that has a garage's rows, and gives this subject only to another, corrects it.
corrected as (
    select subject
    from named as own
    join named as later using (subject)
    semi join garages on garages.source_file = later.source_file and garages.garage = own.garage
    where later.export > own.export and subject in (
        select subject from named group by subject having min(garage) < max(garage)
    )
    group by subject, own.garage, later.export
    having not bool_or(later.garage = own.garage)
),

totals as (
    select
        rowid as row_id, source_file, first_day, export, layout, other_cells, {amounts},
        dense_rank() over (order by {subject}) as period,
        -- A vehicle's same figure under two garages is one row, exported before and after a move.
        case when bool_and({garage} is not null) over same_subject and (
            vehicle_key is null
            or min(hash({amounts})) over same_subject < max(hash({amounts})) over same_subject
        ) and hash({subject}) not in (from corrected) then {garage} end as garage
    from suspects
    where {is_a_total}
    window same_subject as (partition by {subject})
    qualify {is_counted}
)

select * exclude (period, garage), dense_rank() over (order by period, garage) as subject
from totals;

-- One row per subject, amount and file: whether its figure holds. That of the last file to give it
-- does, so miles from one file and hours from another both count.
create temp table figures as
with per_file as (
    select
        subject, amount, export, min(source_file) as path, min(layout) as layout,
        min(first_day) as day,
        sum(other_cells) as other_cells, count(*) as row_count,
        min(figure) as low, max(figure) as high, total(figure) as figure
    from (unpivot restatable on {amounts} into name amount value figure)
    group by subject, amount, export
)

select *, export = if(
    min(low) over same_figure = max(high) over same_figure,
    arg_max(export, (row_count << 32) + export) over same_figure,
    max(export) over same_figure
) as holds
from per_file
window same_figure as (partition by subject, amount);

create temp view replaced_figures as
with spans as (
    select source_file as path, min(first_day) as first_day, max(first_day) as last_day
    from accepted_rows
    group by source_file
)

select
    own.*,
    held.path as holder,
    own.figure != held.figure and least(own.low, held.low) < greatest(own.high, held.high)
        as is_restated,
    own.layout = held.layout and own.row_count = held.row_count
        and own.other_cells != held.other_cells as has_other_cells,
    -- One export ends in mid-period, and the next begins later, completes it and goes on.
    own.figure < held.figure and own.day = own.last_day
        and held.first_day > own.first_day and held.last_day > own.last_day as is_completed
from (from figures join spans using (path) where not holds) as own
join (from figures join spans using (path) where holds) as held using (subject, amount);

insert into questions
select 'overlap', min(path), format(
    '{{:,}} of the {{:,}} totals that it shares with {{}} differ there, for the same vehicle or '
    || 'fleet and period.',
    count(distinct subject) filter (is_unlike),
    count(distinct subject) + coalesce(max(copies), 0),
    max(holder)
)
from (
    select *, figure != 0 and not is_completed and (is_restated or has_other_cells) as is_unlike
    from replaced_figures
)
left join plain_copies using (export)
where '{overlap}' != 'replace'
group by export
having 2 * count(distinct subject) filter (is_unlike)
    > count(distinct subject) + coalesce(max(copies), 0);

create temp view judged_totals as
with per_file as (
    select subject, export, bool_or(holds) as holds_any, {holds}
    from figures
    group by subject, export
)

select suspects.*, per_file.* exclude (export), (subject, restatable.export) in (
    select (subject, export) from replaced_figures where is_restated
) as is_restated
from restatable
left join per_file using (subject, export)
join suspects on suspects.rowid = row_id;

insert into settled by name
select
    columns(lambda name: name not like 'holds_%' and name not in ('subject', 'is_restated')),
    1 as lines
from (select * replace ({held}) from judged_totals where holds_any);

insert into left_out by name
select
    {booked}, if(is_restated, 'superseded', 'duplicate') as outcome, holds_any is true as rows_stay
from (select * replace ({not_held}) from judged_totals where not holds_any is true or {loses_any});

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    source_sheet,
    source_row,
    amount as column_name,
    figure as value,
    'restated' as rule,
    'An earlier file gives another figure for the same vehicle or fleet and period. This one holds.'
        as message
from (from figures where holds)
semi join (from replaced_figures where is_restated) using (subject, amount)
join (select subject, export, row_id from restatable) using (subject, export)
join suspects on suspects.rowid = row_id
qualify row_number() over (partition by subject, amount order by source_sheet, source_row) = 1;
