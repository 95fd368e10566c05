-- Of a vehicle's rows on the roster, the last that gives a price holds.
insert into left_out by name
with listings as (
    select
        listed.source_file,
        listed.purchase_price,
        roster.in_service_on > as_of as is_later,
        listed.purchase_price is not distinct from roster.purchase_price as is_same,
        row_number() over (
            partition by fleet, vehicle_id, holder
            order by listed.purchase_price is null, recency desc
        ) = 1 as holds
    from roster_rows as listed
    join roster using (fleet, vehicle_id, holder)
    cross join as_of
)

select
    {booked}, case when holds then 'after_as_of' when is_same then 'duplicate' else 'superseded' end
    as outcome
from listings
where is_later or not holds;
