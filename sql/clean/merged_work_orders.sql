-- One row per job: the lines of one order that share a kind, a subsystem and a service.
with kinded as (
    -- A line with no kind goes on from the line above it.
    select * replace (coalesce(
        last_value(if(is_kind_blank, null, kind) ignore nulls)
            over (in_turn rows unbounded preceding),
        first_value(if(is_kind_blank, null, kind) ignore nulls)
            over (in_turn rows between current row and unbounded following),
        kind
    ) as kind)
    from batch
    window in_turn as (partition by record_id order by source_file, source_sheet, source_row)
),

filled as (
    -- One with no subsystem or service takes that of its kind's other lines, if they name just one.
    select * replace (
        coalesce(subsystem, only_one(min(subsystem) over same_kind, max(subsystem) over same_kind))
            as subsystem,
        coalesce(service, only_one(min(service) over same_kind, max(service) over same_kind))
            as service
    )
    from kinded
    window same_kind as (partition by record_id, kind)
),

jobs as (
    select
        record_id, kind, subsystem, service, source_file,
        sum(lines) as lines,
        min(source_sheet) as source_sheet,
        arg_min(source_row, (source_sheet, source_row)) as source_row,
        bool_and(is_kind_blank is true) as is_kind_blank,
        bool_and(is_subsystem_inferred) as is_subsystem_inferred,
        array_to_string(list_sort(list_distinct(list(description))), '; ').nullif('')
            as description,
        min(columns(['work_started_at', 'garage'])),
        max(work_finished_at) as work_finished_at,
        total(columns(['repair_hours', 'downtime_hours', 'labor_hours'])),
        total(columns(['labor_cost', 'parts_cost', 'other_cost'])),
        total(coalesce(total_cost, sum_of_parts(labor_cost, parts_cost, other_cost))) as cost,
        count(total_cost) > 0 as has_total
    from filled
    group by record_id, kind, subsystem, service, source_file
),

ranked as (
    -- The first job is the order's failure, if it has one: its costliest repair that is no credit.
    select *, row_number() over (
        partition by record_id
        order by (cost < 0) is true, kind_rank(kind), cost desc, labor_hours desc, source_row,
            source_sheet, source_file
    ) as place
    from jobs
),

orders as (
    select
        record_id,
        min(columns(['work_order_id', 'opened_at', 'incident_id', 'severity'])),
        max(columns(['closed_at', 'has_bad_closing', 'updated_at', 'odometer', 'hour_meter'])),
        min(garage) as any_garage
    from batch
    group by record_id
)

select
    ranked.* exclude (place, cost, has_total) replace (
        coalesce(garage, any_garage) as garage,
        if(place = 1, total(downtime_hours) over (partition by record_id), null) as downtime_hours
    ),
    orders.* exclude (record_id, any_garage),
    if(has_total, cost, null) as total_cost,
    place = 1 as is_first_job,
    place = min(place) over (partition by record_id, kind) as is_first_of_kind
from ranked
join orders using (record_id)
