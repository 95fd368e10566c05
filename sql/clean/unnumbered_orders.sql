-- One row per order with no id whose vehicle, opening and job stand in another file, with other
-- values: whether that file's row is a later version of it.
create temp table rivals as
with recursive orders as (
    select
        rowid as row_id, source_file, export, closed_at, garage, {progress} as progress,
        hash({subject}) as subject, hash({content}) as content
    from suspects
    where work_order_id is null and vehicle_id is not null
),

holders as (
    select subject, export as holder, min(garage) as holding_garage
    from orders
    group by subject, export
    qualify row_number() over (
        partition by subject order by count(*) desc, sum(progress) desc, export desc
    ) = 1
),

held as (
    from orders semi join holders on orders.subject = holders.subject and export = holder
),

-- Orders that closed at different times, or in different garages, are different orders.
differing as (
    from orders
    join holders using (subject)
    anti join held using (content)
    where (closed_at is null or (subject, closed_at) in (select (subject, closed_at) from held))
        and coalesce(garage = holding_garage, true)
),

-- Two files are exports of one log if a tenth or more of their overlapping rows are identical. A
-- file of labor and a file of parts share no rows, or a few by chance.
sequels as (
    select export, mode(last_export order by last_export) filter (export < last_export) as sequel
    from (
        select export, max(export) over (partition by content) as last_export
        from copies
        qualify export < max(export) over (partition by fingerprint)
    )
    group by export
    having 10 * count_if(export < last_export) >= count(*)
),

series (export, last_export) as (
    select distinct export, export from exports anti join sequels using (export)
    union all
    select sequels.export, last_export from sequels join series on sequel = series.export
)

select
    row_id, source_file, holder,
    own.last_export = other.last_export or '{overlap}' = 'replace' as is_superseded
from differing
join series as own using (export)
join series as other on other.export = holder;

insert into left_out by name
select {booked}, 'superseded' as outcome from suspects where rowid in (select row_id from rivals);

delete from suspects where rowid in (select row_id from rivals);

create temp view rival_files as
select source_file as path, is_superseded, format(
    '{{:,}} of its orders have no id, and the vehicle, opening and job of orders in {{}}, but '
    || 'other values.',
    count(*), max(holding_file)
) as finding
from rivals
join (select distinct export as holder, source_file as holding_file from exports) using (holder)
group by source_file, is_superseded;

insert into questions select 'overlap', path, finding from rival_files where not is_superseded;

insert into problems by name
select
    path, '{kind}' as kind, 'superseded_rows' as rule,
    finding || ' The two files are exports of one log, so only that one''s count.' as message
from rival_files;
