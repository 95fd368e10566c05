-- Makes tasks and child orders into lines of their parent: one order, and one failure.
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
where is_related and is_first_job;

-- One row per relative: the topmost order above it, and the kind that it states or inherits.
-- owner: itself or, if it names no vehicle, the nearest order above it that does.
create temp table ancestors as
with recursive climbed as (
    select member, member as reached, parent_id, work_order_id as top_id,
        if(is_kind_blank, null, kind) as kind,
        if(vehicle_key is null, null, member) as owner, 0 as depth
    from relatives
    union all
    select
        climbed.member, parent.member, parent.parent_id, parent.work_order_id,
        coalesce(climbed.kind, if(parent.is_kind_blank, null, parent.kind)),
        coalesce(owner, if(parent.vehicle_key is null, null, parent.member)), depth + 1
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

select
    member, coalesce(parent_id, top_id) as top_id, coalesce(kind, 'corrective') as kind,
    coalesce(owner, member) as owner, depth
from climbed
qualify row_number() over (partition by member order by depth desc) = 1;

-- One row per job of a relative. record_id is the member that heads its order.
create temp table families as
with grouped as (
    select
        relatives.* replace (ancestors.kind as kind, null::bool as is_kind_blank),
        top_id, depth, owner,
        if(
            relatives.opened_at <= min(relatives.opened_at) over one_order + interval 31 days,
            arg_min(member, (depth, member)) over one_order,
            member
        ) as record_id
    from relatives
    join ancestors using (member)
    join (select member as owner, hash(fleet, vehicle_key) as vehicle from relatives) using (owner)
    window one_order as (
        partition by top_id, vehicle, replace(ancestors.kind, 'roadcall', 'corrective')
    )
)

from grouped
union all by name
select later.* exclude (is_related), member, top_id, depth, owner, record_id
from (from marked where is_related and not is_first_job) as later
join grouped
    on grouped.work_order_id = later.work_order_id and grouped.opened_at = later.opened_at
    and grouped.fleet = later.fleet and grouped.vehicle_key is not distinct from later.vehicle_key;

-- Some systems add the children's costs into the parent's row. One row per such parent, if they are
-- half or more of the parents with a cost: in any other log, equal costs are chance.
create temp table summing_parents as
with parents as (
    select member, top_id, record_id, sum({cost}) as cost
    from families
    where parent_id is null
    group by all
    having sum({cost}) > 0
),

children as (
    select *, {cost} as cost from families where parent_id is not null
),

compared as (
    select
        parents.member,
        same_money(parents.cost, sum(children.cost))
            or same_money(
                parents.cost, sum(children.cost) filter (children.record_id = parents.record_id)
            ) as is_sum,
        count(labor_hours) > 0 as has_labor_hours,
        count(repair_hours) > 0 as has_repair_hours
    from parents
    join children using (top_id)
    group by parents.member, parents.cost
    having sum(children.cost) > 0
)

from compared qualify is_sum and avg((is_sum is true)::int) over () >= 0.5;

insert into left_out by name
select {booked}, 'sum_of_children' as outcome, true as rows_stay
from (
    select * replace (if(has_labor_hours, labor_hours, null) as labor_hours)
    from families
    join summing_parents using (member)
);

create temp view family_lines as
select own.* replace (
    head.work_order_id as work_order_id,
    head.parent_id as parent_id,
    owning.fleet as fleet, owning.vehicle_id as vehicle_id, owning.vehicle_key as vehicle_key,
    owning.meter_unit as meter_unit,
    -- The order is open for as long as its parent is.
    if(head.closed_at is null, null, own.closed_at) as closed_at,
    if(
        row_number()
            over (partition by own.record_id order by own.downtime_hours desc, own.member) = 1,
        own.downtime_hours, null
    ) as downtime_hours,
    if(is_sum, null, own.labor_cost) as labor_cost,
    if(is_sum, null, own.parts_cost) as parts_cost,
    if(is_sum, null, own.other_cost) as other_cost,
    if(is_sum, 0, own.total_cost) as total_cost,
    if(has_labor_hours, null, own.labor_hours) as labor_hours,
    if(has_repair_hours, null, own.repair_hours) as repair_hours
)
from families as own
join relatives as head on head.member = own.record_id
join relatives as owning on owning.member = own.owner
left join summing_parents on summing_parents.member = own.member;

create temp table folded as from standing limit 0;

create temp view with_children as
select * exclude (is_related) from marked where not is_related union all by name from folded;
