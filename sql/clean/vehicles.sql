-- One row per vehicle on the roster, as it stood on the as-of date.
select roster.* exclude (holder, is_disputed, is_dropped, namesakes) replace (
    if(retired_on > as_of, null, retired_on) as retired_on,
    if(retired_on > as_of, null, resale_price) as resale_price,
    if(retired_on > as_of and status = 'disposed', 'active', status) as status
)
from roster, as_of
where in_service_on is null or in_service_on <= as_of
