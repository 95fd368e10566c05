-- One row per suspect, with its file's place in the order of names.
create temp table suspects as
with found as materialized ({suspects}),

exports as (
    select *, dense_rank() over (order by export_of(source_file, source_sheet)) as export
    from (select distinct source_file, source_sheet from found)
)

select found.*, export
from found
left join exports
    on found.source_file = exports.source_file
    and found.source_sheet is not distinct from exports.source_sheet;
