-- One row per suspect, with all its columns and its file's place in the order of names.
create temp table suspects as
select found.* exclude (fingerprint), export
from (from fingerprinted semi join doubted using (logged_at, fingerprint)) as found
join exports
    on found.source_file = exports.source_file
    and found.source_sheet is not distinct from exports.source_sheet;
