-- One row per suspect that has an id, with the record that it is a version or a line of.
create temp view versioned as
select numbered.*, coalesce(record, 1) as record from numbered left join told_apart using (row_id);

-- One row per record: the file whose version holds.
create temp table latest as
with versions as (
    select
        number, record, export,
        max(updated) as updated, max(progress) as progress, sum(content) as content,
        count(*) as row_count, min(row_id) as row_id
    from versioned
    group by all
),

compared as (
    select
        *,
        -- updated_at decides only if every version has one.
        case when count(updated) over same_record = count(*) over same_record then updated end
            as changed,
        min(content) over same_record <> max(content) over same_record
            and min(progress) over same_record = max(progress) over same_record
            and (changed is null or min(updated) over same_record = max(updated) over same_record)
            as is_restated
    from versions
    window same_record as (partition by number, record)
)

select
    number, record, export, content as held_content, row_count, row_id, is_restated,
    count(*) over (partition by number, record) > 1 as has_versions
from compared
qualify rank() over (
    partition by number, record order by changed desc, progress desc, export desc
) = 1;

-- A file whose rows end sooner is likely the older export, whatever its name.
insert into problems by name
with export_ends as (
    select export, min(source_file) as path, max(day) as last_date
    from exports
    join log_days using (source_file)
    where kind = '{kind}'
    group by export
)

select
    held.path,
    '{kind}' as kind,
    'names_out_of_order' as rule,
    format(
        'Its values hold for {{}} records because its name sorts last, but {{}} gives others and '
        || 'runs to a later date. If that is the newer export, put the date in every name, '
        || 'year first.',
        count(distinct latest.row_id), max(other.path)
    ) as message
from latest
join versioned using (number, record)
join export_ends as held on held.export = latest.export
join export_ends as other on other.export = versioned.export
where is_restated and other.last_date > held.last_date and content != held_content
group by held.path;

insert into settled by name
select *, 1 as lines from suspects where rowid in (select row_id from latest where row_count = 1);

-- One row per row of a version that another file replaces.
create temp table replaced_rows as
select
    versioned.row_id,
    sum(content) over (partition by number, record, versioned.export) = held_content as is_same
from versioned
join (from latest where has_versions) as latest using (number, record)
where versioned.export != latest.export;

insert into left_out by name
select {booked}, if(is_same, 'duplicate', 'superseded') as outcome
from replaced_rows
join suspects on suspects.rowid = row_id;

-- One row per row of a record that has several in its file.
create temp table record_rows as
select versioned.row_id, latest.row_id as record_id
from versioned
join latest using (number, record, export)
where row_count > 1;

insert into problems by name
with findings as (
    select number, record, export, 'id_reused' as rule,
        'Another record has this id, with another vehicle or date. Both are kept.' as message
    from latest
    where number in (select number from latest where record > 1)
    union all
    select number, record, export, 'restated',
        'Another file gives this record other values, and nothing says which is newer. '
        || 'This file''s name sorts last, so it holds.'
    from latest
    where is_restated
)

select
    source_file as path, '{kind}' as kind, source_sheet, source_row,
    '{id}' as column_name, {id} as value, rule, message
from findings
join (select number, record, export, row_id from versioned) using (number, record, export)
join suspects on suspects.rowid = row_id
qualify row_number() over (partition by number, record, rule order by source_sheet, source_row) = 1;
