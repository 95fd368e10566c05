-- The rows whose fingerprint repeats only in the other era.
insert into repeats
with recurring as materialized (
    from ({past}) semi join ({recent}) using (print)
)

select print, logged_at from recurring where not is_repeat
union all
select print, logged_at from ({recent}) semi join recurring using (print) where not is_repeat
