create temp view fingerprinted as select *, {fingerprint} as fingerprint from placed;

create table repeats_found as from ({fingerprints}) semi join repeated using (fingerprint);

-- One row per row whose fingerprint repeats. Joining on the date too lets DuckDB pass over most
-- rows before it reads their other columns.
create temp table copied as
select
    fingerprint, source_file, source_sheet, logged_at, first_day, last_day,
    hash(fingerprint, {cells}) as content
from fingerprinted
semi join repeats_found using (logged_at, fingerprint);

-- One row per file among those rows, with its place in the order of names.
create temp table exports as
select *, dense_rank() over (order by ({export})::text) as export
from (select distinct source_file, source_sheet from copied);

create temp view copies as
select copied.*, export
from copied
join exports
    on copied.source_file = exports.source_file
    and copied.source_sheet is not distinct from exports.source_sheet;

-- One row per row that is not kept as it is. Most are one row copied into several exports, of which
-- the last is kept. The rest differ in some cell, or repeat within a file: those are suspects.
create table set_aside as
with verdicts as (
    select
        fingerprint,
        max(export) as last_export,
        max(row_count) > 1 or min(content) < max(content) as is_suspect
    from (
        select fingerprint, export, count(*) as row_count, min(content) as content
        from copies
        group by fingerprint, export
    )
    group by fingerprint
)

select fingerprint, source_file, source_sheet, export, logged_at, first_day, last_day, is_suspect
from copies
join verdicts using (fingerprint)
where is_suspect or export < last_export;

create table doubted as select fingerprint, logged_at from set_aside where is_suspect;

-- One row per export: its rows that a later one holds too, cell for cell.
create temp table plain_copies as
select export, count(*) as copies from set_aside where not is_suspect group by export;

insert into left_out by name
select {booked}, 'duplicate' as outcome
from fingerprinted as found
semi join (from set_aside where not is_suspect) as copy
    on copy.logged_at = found.logged_at and copy.fingerprint = found.fingerprint
    and copy.source_file = found.source_file
    and copy.source_sheet is not distinct from found.source_sheet;
