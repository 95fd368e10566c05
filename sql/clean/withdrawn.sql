-- One row per order that another file cancels. The row with the later updated_at wins. Without that
-- column, a cancellation always wins over an open order, and over a closed one only if its file's
-- name sorts last.
create table withdrawn as
with cancellations as (
    -- Where its own file holds the order too, a cancelled row is only one of its lines.
    from cancelled_orders as c
    anti join raw_work_orders as line
        on line.work_order_id = c.work_order_id
        and export_of(line.source_file, line.source_sheet) = export_of(c.source_file, c.source_sheet)
)

select distinct on (o.source_file, o.source_sheet, o.source_row)
    o.*,
    c.source_file as cancelled_in
from ({orders}) as o
join cancellations as c on unpadded(c.work_order_id) = unpadded(o.work_order_id)
where
    -- Another garage's order, or another year's, may have the same number.
    coalesce(
        c.opened_at = o.opened_at or (
            loose_id(c.vehicle_id) = loose_id(o.vehicle_id)
            and abs(c.opened_at::date - o.opened_at::date) <= 180
        ),
        c.opened_at is null and coalesce(loose_id(c.vehicle_id) = loose_id(o.vehicle_id), true)
    )
    and case
        when c.updated_at <> o.updated_at then c.updated_at > o.updated_at
        when o.closed_at is null and o.has_bad_closing is null then true
        else export_of(c.source_file, c.source_sheet) > export_of(o.source_file, o.source_sheet)
    end
order by o.source_file, o.source_sheet, o.source_row, cancelled_in;

insert into problems by name
select
    source_file as path, 'work_orders' as kind, source_sheet, source_row,
    'work_order_id' as column_name, work_order_id as value, 'cancelled_later' as rule,
    format('This order is cancelled in {{}}, so it is left out.', cancelled_in) as message
from withdrawn
where is_first_job;
