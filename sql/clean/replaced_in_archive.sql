-- Which rows of a rolling export's archive its new version replaces. All the others are kept.
-- One row per replaced row. old_* is the archive and new_* the version: *_lines has every row as
-- text, and *_records those that were accepted.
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

-- As in cleaning, an id on another vehicle, or over 180 days away, is another record's.
redated as (
    select source_file, source_row
    from old_records as old
    anti join same_moment using (id)
    semi join new_records as new
        on new.id = old.id
        and new.subject is not distinct from old.subject
        and coalesce(abs(new.moment::date - old.moment::date) <= 180, true)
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

-- A day lies within the export if most rows of the logged days on either side are still there.
days as (
    select
        moment::date as day,
        lag(avg(is_replaced::int)) over by_day > 0.5 and coalesce(
            lead(avg(is_replaced::int)) over by_day > 0.5,
            day < (select max(moment)::date from new_records)
        ) as is_within
    from paired
    group by day
    window by_day as (order by day)
)

select * from others_sent_again
union select * from cancelled
union select source_file, source_row from same_moment
union select * from redated
union
-- A row that goes missing within the export was corrected or deleted. Not so an order, which can
-- leave by the day it closed.
select source_file, source_row
from paired
join days on day = moment::date
where is_replaced or (is_within and '{kind}' <> 'work_orders')
