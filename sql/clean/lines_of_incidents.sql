-- Identical rows of one incident count once.
create temp view counted_lines as from record_lines where copy = 1;
