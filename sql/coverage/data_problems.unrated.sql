-- One row per fleet and reason for which some months have no count or rate of failures.
select
    'inbox/incidents' as path, 'incidents' as kind, fleet as value, rule, 'flagged' as action,
    format(
        '{} of "{}", up to {}, are left out of {}. ',
        if(count(*) = 1, 'Failures in 1 month', format('Failures in {} months', count(*))),
        fleet, strftime(max(month), '%Y-%m'),
        if(bool_or(spoils_service), 'every count and rate', 'the count of all failures and MTBF')
    ) || case rule
        when 'incidents_in_totals' then 'Incidents that are dated by their month or year cannot be '
            || 'matched to their repairs, so they would count twice. Export them with their days.'
        when 'usage_late' then 'They name no vehicle, and over a tenth of the vehicles have no use '
            || 'logged yet. Add that use, with 0 for a parked vehicle.'
        else 'Its use is a total, and many failures are of vehicles that are in no fleet, and '
            || 'may be in this one. Add those to the roster.'
    end as message
from unrated_months
group by fleet, rule
