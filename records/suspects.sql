-- One row per suspect, with its file's place in the order of names.
create temp table suspects as
select found.*, export
from ({suspects}) as found
join exports
    on found.source_file = exports.source_file
    and found.source_sheet is not distinct from exports.source_sheet;
