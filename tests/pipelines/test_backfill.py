from projects import assert_same_answers
from small_agency import roadcalls
from typer.testing import CliRunner

from fleetlife.pipelines.cli import app


def test_a_backfill_adds_a_past_month_end_and_keeps_todays_answers(published, small):
    published.file("inbox/incidents/2024-05.csv", roadcalls(5, count=27))
    result = CliRunner().invoke(app, ["backfill", str(published.root), "--months", "1"])
    assert result.exit_code == 0, result.output

    history = published.published(
        "select as_of::text, value from headline_history where measure = 'mdbf' order by as_of"
    )
    assert history.values.tolist() == [["2024-05-31", 15_000 / 75], ["2024-06-30", 250]]
    dates = published.published("select distinct as_of from calibration_history")
    assert len(dates) == 2
    runs = published.published("select is_backfill from runs order by finished_at")
    assert runs["is_backfill"].tolist() == [False, True]
    assert_same_answers(published, small)


def test_a_backfill_needs_a_first_run(project):
    result = CliRunner().invoke(app, ["backfill", str(project.root)])
    assert result.exit_code == 1 and "fleetlife run" in result.stderr
