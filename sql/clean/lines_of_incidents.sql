-- An incident happened once, so only the row with its largest count gives one.
create temp table repeated_lines as
select row_id
from record_lines
qualify row_number() over (partition by record_id, cells order by source_sheet, source_row) > 1;

create temp table marked_lines as
select *, row_number() over (
    partition by record_id order by count desc, source_file, source_sheet, source_row
) = 1 as is_counted
from record_lines
anti join repeated_lines using (row_id);

insert into left_out by name
select {booked}, 'same_incident' as outcome, true as rows_stay
from marked_lines where not is_counted;

create temp view counted_lines as from marked_lines;
