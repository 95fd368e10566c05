-- One row per stored row that a new version of its export lacks as it is. is_redated: whether the
-- version has it under a corrected date.
create or replace table missing as
with gone as (
    from old_records anti join new_records using (identity)
),

fresh as (
    select *, moment <= (select max(moment) from old_records) as is_backdated
    from new_records
    anti join old_records using (identity)
),

-- Two ids that each belong to two vehicles and moments show that the numbers have restarted.
reused as (
    select id
    from (from old_records union all by name from fresh)
    where id is not null
    group by id
    having min(subject) < max(subject) and min(moment) < max(moment)
),

-- A line of an order may leave the export before the others do.
by_id as (
    select gone.identity
    from gone
    anti join (from old_records semi join new_records using (identity)) using (id)
    semi join fresh
        on fresh.id = gone.id and fresh.subject is not distinct from gone.subject
        and (is_backdated or abs(fresh.moment::date - gone.moment::date) <= 31)
    where (select count(*) from reused) < 2
),

-- All its other values count only if no other stored row has them.
by_values as (
    select gone.identity
    from gone
    semi join (from fresh where is_backdated) using (undated)
    semi join (select undated from old_records group by all having count(*) = 1) using (undated)
)

select *, identity in (from by_id union all from by_values) as is_redated from gone
