-- One row per row of a record that has several. A part is its rows of one layout.
create temp table record_lines as
select
    suspects.*, row_id, record_id, 1 as lines,
    hash(record_id, layout) as part,
    hash({cells}, source_file) as cells
from suspects
join record_rows on suspects.rowid = row_id;
