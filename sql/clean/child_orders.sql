-- Folds tasks and child orders into their parent, so that one job is one order and one failure.
-- A child stays apart if it is on another vehicle, states another kind, or opens over a month later.
create temp view marked as
select *, parent_id is not null or coalesce(
    work_order_id in (select parent_id from standing where parent_id is not null), false
) as is_related
from standing;

create temp table relatives as
select
    * exclude (is_related),
    row_number() over (order by opened_at, parent_id is not null, source_file, source_sheet, source_row)
        as member
from marked
where is_related;

-- One row per relative: the topmost order above it, and the kind that it states or inherits.
create temp table ancestors as
with recursive climbed as (
    select member, member as reached, parent_id, work_order_id as top_id, kind, 0 as depth
    from relatives
    union all
    select
        climbed.member, parent.member, parent.parent_id, parent.work_order_id,
        coalesce(climbed.kind, parent.kind), depth + 1
    from climbed
    join relatives as child on child.member = reached
    join relatives as parent on parent.work_order_id = climbed.parent_id
    where parent.member <> reached and depth < 5
    -- Where a number was used twice, the parent is on the same vehicle, and else the nearest in time.
    qualify row_number() over (
        partition by climbed.member
        order by parent.vehicle_key is distinct from child.vehicle_key,
            abs(epoch(parent.opened_at - child.opened_at)), parent.member
    ) = 1
)

select member, coalesce(parent_id, top_id) as top_id, coalesce(kind, 'corrective') as kind, depth
from climbed
qualify row_number() over (partition by member order by depth desc) = 1;

create temp table families as
with grouped as (
    select relatives.* replace (ancestors.kind as kind), top_id, depth
    from relatives
    join ancestors using (member)
)

select
    * exclude (top_id, depth),
    if(
        opened_at <= min(opened_at) over one_job + interval 31 days,
        arg_min(member, (depth, member)) over one_job,
        member
    ) as head,
    coalesce(total_cost, sum_of_parts(labor_cost, parts_cost, other_cost)) as booked
from grouped
window one_job as (partition by top_id, fleet, vehicle_key, kind);

create temp view kept as
with rolled_up as (
    -- Some systems add the children's costs into the parent's row.
    select head
    from families
    group by head
    having same_money(sum(booked) filter (member = head), sum(booked) filter (member <> head))
        and max(booked) > 0
),

sums as (
    select
        head as member,
        min(work_started_at) as work_started_at,
        max(columns(['work_finished_at', 'downtime_hours'])),
        -- The job is open for as long as its parent is.
        if(bool_or(member = head and closed_at is null), null, max(closed_at)) as closed_at,
        arg_min(columns(['subsystem', 'is_subsystem_inferred']), (member <> head, -booked, member))
            filter (subsystem is not null),
        total_if(counts, repair_hours) as repair_hours,
        total_if(counts, labor_hours) as labor_hours,
        total_if(counts, labor_cost) as labor_cost,
        total_if(counts, parts_cost) as parts_cost,
        total_if(counts, other_cost) as other_cost,
        if(count(total_cost) = 0, null, total_if(counts, booked)) as total_cost
    from (select *, member = head or head not in (from rolled_up) as counts from families)
    group by head
)

select * exclude (is_related) from marked where not is_related
union all by name
select families.* exclude (
    member, head, booked, work_started_at, work_finished_at, downtime_hours, closed_at, subsystem,
    is_subsystem_inferred, repair_hours, labor_hours, labor_cost, parts_cost, other_cost, total_cost
), sums.* exclude (member)
from families
join sums using (member);
