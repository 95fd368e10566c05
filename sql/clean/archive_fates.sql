-- One row per line of an export's archive, and its fate under a new version: it is replaced, has
-- left with the oldest rows, or was deleted among the dates that the export still holds.
-- old_* is the archive and new_* the version: *_lines has every row as text, and *_records those
-- that were accepted.
create or replace table fates as
with
-- Rows that are skipped or rejected have only their text and their id to go by.
old_others as (
    from old_lines anti join old_records using (source_file, source_sheet, source_row)
),

new_accepted_ids as (
    select id_cell from new_lines semi join new_records using (source_file, source_sheet, source_row)
),

others_sent_again as (
    select source_file, source_row
    from old_others
    where line in (select line from new_lines) or id_cell in (select id_cell from new_lines)
),

cancelled as (
    select source_file, source_row
    from old_lines
    semi join (select id_cell from new_lines except from new_accepted_ids) using (id_cell)
),

-- With an id, the new version's rows replace all those of the same moment. A line of the order that
-- is dated otherwise may have left the export, and stays.
same_moment as (
    select source_file, source_row, id
    from old_records as old
    semi join new_records as new on new.id = old.id and new.moment is not distinct from old.moment
),

-- With no id, each new row replaces one of the same vehicle and moment: an equal one if it can.
unnumbered as (
    select
        old.*,
        row_number() over (partition by content order by source_file, source_row)
            <= coalesce(copies, 0) as is_unchanged
    from old_records as old
    left join (select content, count(*) as copies from new_records group by all) using (content)
    where id is null
),

paired as (
    select
        source_file, source_row, old.moment,
        row_number() over (
            partition by old.subject, old.moment order by is_unchanged desc, source_file, source_row
        ) <= coalesce(new.records, 0) as is_replaced
    from unnumbered as old
    left join (select subject, moment, count(*) as records from new_records group by all) as new
        on new.subject is not distinct from old.subject and new.moment = old.moment
),

replaced as (
    select source_file, source_row, true as is_replaced
    from (
        from others_sent_again
        union from cancelled
        union select source_file, source_row from same_moment
        union select source_file, source_row from missing where is_redated
        union select source_file, source_row from paired where is_replaced
    )
),

-- An export that moves on will not reach back to these days, to make good a loss on them.
thinned_first_days as (
    select moment::date as day, max(moment) as last_at
    from (select moment, 1 as change from old_records union all select moment, -1 from new_records)
    where moment <= (
        select if(
            start > (select min(moment) from old_records),
            start + least(interval {margin_days} days, (max(moment) - start) / 6), start
        )
        from new_records, export_start
        group by start
    )
    group by day
    having sum(change) > 0
)

select
    source_file, source_row, line, moment,
    moment >= start and last_moment >= last_start as is_within,
    case
        when is_replaced then 'replaced'
        when is_within and (moment <= last_at) is not true then 'deleted'
        else 'left'
    end as fate
from old_lines
left join old_records using (source_file, source_sheet, source_row)
left join replaced using (source_file, source_row)
left join thinned_first_days on day = moment::date
cross join export_start
