-- Asks where the files that share an order may each hold a part of it, and not a version.
insert into questions
with shared_rows as (
    select
        number, record, versioned.export, source_file, layout, opened, updated, progress,
        suspects.source_sheet, suspects.source_row, work_order_id,
        versioned.export = latest.export as holds,
        [{cost}, labor_cost, parts_cost, other_cost].list_filter(lambda x: x != 0) as figures,
        hash(kind, subsystem, description, figures, labor_hours) as line,
        line as stored_line, other_cells, subsystem
    from versioned
    join (from latest where has_versions) as latest using (number, record)
    join suspects on suspects.rowid = versioned.row_id
),

-- One row per order and file. The cells that are not read compare only within one layout.
versions as (
    select
        number, record, export, holds, min(source_file) as path, min(layout) as layout,
        min(work_order_id) as work_order_id, min(opened) as opened, max(updated) as updated,
        max(progress) as progress, flatten(list(figures)) as figures,
        list(line order by source_sheet, source_row) filter (len(figures) > 0) as lines,
        sum(stored_line) as stored_lines, list(subsystem) filter (subsystem is not null) as systems
    from (
        select * replace (if(
            min(layout) over same_order = max(layout) over same_order, hash(line, other_cells), line
        ) as line)
        from shared_rows
        window same_order as (partition by number, record)
    )
    group by number, record, export, holds
),

with_lines as (
    select distinct min(layout) as layout
    from versioned
    join suspects on suspects.rowid = row_id
    group by number, record, versioned.export
    having min({cells}) < max({cells})
),

marked as (
    select *, layout in (from with_lines) as is_of_lines from versions
),

compared as (
    select
        own.export, own.path, own.work_order_id, held.path as holder,
        own.is_of_lines or held.is_of_lines as has_lines,
        own.layout != held.layout as is_other_layout,
        (held.updated > own.updated) is true as is_updated,
        is_updated or held.progress > own.progress as is_older,
        own.stored_lines = held.stored_lines as reads_alike,
        (not list_has_any(own.systems, held.systems) and held.progress <= own.progress) is true
            as is_other_job,
        if(
            has_lines,
            not list_has_any(own.lines, coalesce(held.lines, [])),
            not list_has_any(own.figures, held.figures)
                and (is_other_layout or is_other_job or not is_older)
        ) and own.lines is not null as disagrees,
        -- A new version adds or edits lines. One that lacks the start or the end was cut there.
        has_lines and not is_updated and not list_has_all(held.lines, own.lines) and (
            len(held.lines) < len(own.lines)
            or held.opened > own.opened
            or list_position(own.lines, held.lines[1]) > 1
            or (disagrees and not is_older and len(own.lines) + len(held.lines) > 2)
        ) as is_cut
    from (from marked where not holds) as own
    join (from marked where holds) as held using (number, record)
)

select 'overlap', min(path), format(
    '{{:,}} of its orders, such as {{}}, have lines or costs that they lack in {{}}.{{}}',
    count_if(disagrees or is_cut),
    min(work_order_id) filter (disagrees or is_cut),
    max(holder) filter (disagrees or is_cut),
    if(
        bool_and(reads_alike) filter (disagrees or is_cut),
        ' They differ only in a column that is not read. If that is a date of printing or a row '
        || 'number, the files are versions.', ''
    )
)
from compared
left join plain_copies using (export)
group by export
having bool_or(is_cut) or (
    2 * count_if(disagrees) > count(*) + coalesce(max(copies), 0)
    -- In a log of one row per order, a corrected cost or two is no sign of parts.
    and (count_if(disagrees) >= 3 or bool_or(has_lines or is_other_layout))
);
