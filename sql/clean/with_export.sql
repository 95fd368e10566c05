-- One row per given row, with its file's place in the order of names.
select found.*, export
from ({rows}) as found
join exports
    on found.source_file = exports.source_file
    and found.source_sheet is not distinct from exports.source_sheet
