-- One row per row with no id that repeats an earlier one of its file, cell for cell.
create temp table repeated_rows as
with compared as (
    select
        rowid as row_id, source_file, source_sheet, source_row, vehicle_key, first_day,
        repeated_rows,
        {cells} as cells,
        row_number() over in_turn as copy,
        source_row - lag(source_row) over in_turn as rows_back
    from settled
    window in_turn as (partition by cells, source_file order by source_sheet, source_row)
)

from compared where copy > 1;

-- Like jobs on one vehicle and day are usual. Rows for ten vehicles or days, or three in a small
-- file, that come again in the same order were more likely pasted twice.
insert into questions
with runs as (
    select *, source_row - row_number() over (
        partition by source_file, source_sheet, rows_back order by source_row
    ) as run
    from repeated_rows
    where repeated_rows is null and vehicle_key is not null and not {is_reading}
)

select distinct on (source_file) 'repeated_rows', source_file, format(
    'rows {{}} to {{}} repeat earlier rows, as if an export had been pasted twice.',
    min(source_row), max(source_row)
)
from runs
join (select source_file, sum(accepted) as all_rows from accepted_rows group by all)
    using (source_file)
group by source_file, source_sheet, rows_back, run, all_rows
having count(distinct (vehicle_key, first_day)) >= greatest(3, least(10, all_rows / 100))
order by source_file, count(*) desc, min(source_row);

insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    source_sheet,
    source_row,
    'identical_rows' as rule,
    'This row repeats an earlier one in the file, and has no id. Both are kept.' as message
from repeated_rows
where repeated_rows is distinct from 'once';

create temp view once_only as select row_id from repeated_rows where repeated_rows = 'once';

insert into left_out by name
select {booked}, 'repeated_row' as outcome from settled where rowid in (from once_only);

delete from settled where rowid in (from once_only);
