"""What `fleetlife inspect` says about a file, as lines of plain text."""

from fleetlife.readers.formats.sheets import Sheet
from fleetlife.readers.mapping.advice import quoted, source_block
from fleetlife.readers.mapping.layout import Layout
from fleetlife.readers.preview import Preview
from fleetlife.readers.reading import Reading
from fleetlife.readers.values.ambiguity import DATE_ORDER, DECIMAL_MARK
from fleetlife.readers.values.columns import ColumnReader

_FORMS = {
    "mdy": "month first",
    "dmy": "day first",
    "ymd": "year first",
    ".": "decimal point",
    ",": "decimal comma",
}


def describe(found: Preview) -> list[str]:
    reading, tally = found.reading, found.reading.tally
    job = reading.job
    accepted = tally.rows_read - tally.rows_skipped - tally.rows_rejected
    lines = [
        f"{job.name}, read as {job.kind.name}",
        f"Rows: {tally.rows_read:,} read, {accepted:,} accepted, {tally.rows_skipped:,} skipped, "
        f"{tally.rows_rejected:,} rejected.",
    ]
    if days := found.collected.days:
        lines.append(f"Dated {min(days):%Y-%m-%d} to {max(days):%Y-%m-%d}.")
    alike: dict[tuple[str, ...], list[tuple[Sheet, Layout]]] = {}
    for sheet, layout in reading.sheets:
        alike.setdefault(tuple(layout.header), []).append((sheet, layout))
    for sheets in alike.values():
        sheet, layout = sheets[0]
        names = f": {quoted([sheet.name or '' for sheet, _ in sheets])}" if sheet.name else ""
        preset = f" ({layout.preset.name} export)" if layout.preset else ""
        lines += ["", f"{sheet.form}{names}{preset}", *_column_lines(reading, sheet, layout)]
    lines += ["", *(problem_lines(found) or ["No problems."])]
    block = source_block(job.name, reading.sheets[0][1]).split("\n")
    return [*lines, "", "To keep or change this reading, put this in fleetlife.toml:", "", *block]


def _column_lines(reading: Reading, sheet: Sheet, layout: Layout) -> list[str]:
    job = reading.job
    reader = ColumnReader(job, reading.ambiguities, sheet.name, sheet.separator)
    rows = []
    for column in job.kind.columns:
        if column.name in job.source.constants:
            rows.append((column.name, f"always {quoted([job.source.constants[column.name]])}", ""))
        elif headers := layout.headers(column.name):
            notes = []
            for question in (DATE_ORDER, DECIMAL_MARK):
                choice = reading.ambiguities.choices.get((sheet.name, column.name, question))
                if choice and choice.fits:
                    notes.append(_FORMS[choice.answer or choice.guess()])
            if (factor := reader.scale(column, headers).factor) != 1:
                unit = column.unit_in(job.settings.currency, job.settings.distance_unit)
                notes.append(f"times {factor:.6g} for {unit}")
            shown = " + ".join(quoted([header]) for header in headers)
            rows.append((column.name, shown, ", ".join(notes)))
    widths = [max(len(row[index]) for row in rows) for index in (0, 1)]
    lines = [
        f"  {name:{widths[0]}}  {shown:{widths[1]}}  {notes}".rstrip()
        for name, shown, notes in rows
    ]
    if layout.unused:
        lines.append(f"  Unused: {quoted(layout.unused)}")
    absent = [column.name for column in job.kind.columns if column.name not in layout.given]
    return lines + ([f"  Not in the file: {', '.join(absent)}"] if absent else [])


def problem_lines(found: Preview) -> list[str]:
    lines = []
    for (action, message), count in found.collected.problems.items():
        lines.append(f"{count:,} {action}: {message}")
        for example in found.collected.examples[action, message]:
            if row := example["source_row"]:
                sheet = f"{example['source_sheet']}, " if example["source_sheet"] else ""
                value = f": {quoted([example['value']])}" if example["value"] else ""
                lines.append(f"  {sheet}row {row}{value}")
    return lines
