-- Names that differ only by case or spacing are one name.
create macro folded(name) as regexp_replace(lower(name), '[\s\pZ]+', '', 'g');

-- What is left of an id once a spreadsheet has dropped its leading zeros.
create macro loose_id(id) as ltrim(upper(id), '0');

-- What counts as one file among duplicates: each member of an archive, but a workbook whole.
create macro export_of(file, sheet) as
    case when file ilike '%.zip' then concat(file, '/', sheet) else file end;

-- Each of three parts may be rounded to the cent.
create macro same_money(one, other) as abs(one - other) < 0.02;

create macro sum_of_parts(labor, parts, other) as
    case when coalesce(labor, parts, other) is not null
        then coalesce(labor, 0) + coalesce(parts, 0) + coalesce(other, 0)
    end;
