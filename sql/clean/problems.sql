-- One row per problem. Where a rule flags much of a file, one row stands for all but the first.
with actions (rule, action) as (values {actions}),

numbered as (
    select
        problems.* replace (coalesce(actions.action, error('Undeclared rule ' || rule)) as action),
        row_number() over (
            partition by path, kind, rule order by source_sheet, source_row, value, message
        ) as place
    from problems
    left join actions using (rule)
)

select * exclude (place) from numbered where action <> 'flagged' or place <= {most}
union all by name
select
    path, kind, rule, action,
    format('{{}} more rows of this file with the rule {{}} are not listed.', count(*), rule) as message
from numbered
where action = 'flagged' and place > {most}
group by path, kind, rule, action
