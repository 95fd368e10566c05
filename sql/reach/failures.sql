-- An incident and its order may lie on either side.
select min(dated_on) as first_day, max(last_day) as last_day
from incident_orders
where dated_on < '{recent_from}' and last_day >= '{recent_from}'
