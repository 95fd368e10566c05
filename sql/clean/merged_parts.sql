-- With overlap = "merge": identical rows count as often as the file that holds the most of them.
-- What is left is compared as if it were one file.
create temp table shared_rows as
with counted as (
    select
        rowid as row_id, {cells} as cells, export,
        count(*) over (partition by cells, export) as copies
    from suspects
)

select row_id
from counted qualify rank() over (partition by cells order by copies desc, export desc) > 1;

insert into left_out by name
select {booked}, 'duplicate' as outcome from suspects where rowid in (from shared_rows);

delete from suspects where rowid in (from shared_rows);
update suspects set export = 1;
