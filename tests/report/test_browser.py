import re

from fleetlife.report.fleet_section import CHARTS

UNDRAWN = """selector => [...document.querySelectorAll(selector)]
    .filter(plot => !plot.querySelector('.js-line, .point'))
    .map(plot => plot.closest('[id]').id)"""
MARKUP = '</script><img src=x onerror="window.ran=1"><b>A&amp;B</b> %{x} {{7*7}} <a href="x">\''


def test_every_chart_is_drawn_on_screen_and_on_paper(demo, visit):
    page = visit(demo.root / "report.html")
    ids = page.eval_on_selector_all("#fleet-1 .chart", "charts => charts.map(chart => chart.id)")
    assert ids == [f"fleet-1-{key}" for key in CHARTS]
    assert "fleet-4-life" in page.evaluate(UNDRAWN, ".plot")

    page.scroll_through("#fleet-1 .plot, .what-if .plot")
    assert page.evaluate(UNDRAWN, "#fleet-1 .plot, .what-if .plot") == []
    page.select_option("#fleet-1-control select", "Pull-ins")
    page.scroll_through("#fleet-1-control .plot")
    assert page.text_content("#fleet-1-control .ytitle") == "Pull-ins per day"

    page.evaluate(
        "addEventListener('beforeprint', () => { window.undrawn = (" + UNDRAWN + ")('.plot') })"
    )
    assert page.pdf().startswith(b"%PDF")
    assert page.evaluate("window.undrawn") == []
    untitled = "plots => plots.filter(plot => !plot.querySelector('.xtitle, .ytitle')).length"
    assert page.eval_on_selector_all(".plot", untitled) == 0


def test_the_findings_fit_the_first_screen_and_link_to_their_evidence(demo, visit):
    page = visit(demo.root / "report.html")
    assert page.locator("#findings .finding").count() == 16
    box = page.locator("#findings").bounding_box()
    assert box["y"] + box["height"] <= 900
    links = page.eval_on_selector_all(
        "#findings .evidence", "links => links.map(link => link.hash)"
    )
    assert len(set(links)) == 16
    assert all(page.locator(link).count() == 1 for link in links)

    page.set_viewport_size({"width": 360, "height": 740})
    page.scroll_through("#fleet-1-life .plot")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.wait_for_function("() => document.querySelector('#fleet-1-life svg').clientWidth < 360")


def test_the_what_if_is_no_surer_than_the_published_life(edited, visit):
    edited.db.execute(
        "update life_summary set status = 'no_optimum', life_years = null, is_rising = false, "
        "keep_at_least_years = 12, allowed_life_years = null, oldest_age_observed = 12 "
        "where fleet = '40ft diesel';"
        "update life_summary set status = 'uncertain', reason = 'Few ages.' "
        "where fleet = 'Light rail'"
    )
    page = visit(edited.report())
    assert page.text_content("#fleet-1 output[name=life]") == "No best age"
    page.fill("#fleet-1 input[name=price]", "-50")
    assert "Uncertain: At the published" in page.text_content("#fleet-1 output[name=life_detail]")
    assert page.text_content("#fleet-2 output[name=life_detail]").endswith("Uncertain: Few ages.")


def test_the_what_if_gives_no_number_where_the_models_give_none(edited, visit):
    edited.db.execute(
        "update life_curve set running_cost = 50000, standing_cost = 0, overhaul_cost = 0"
    )
    edited.db.execute(
        "update savings_potential set unsplit_constant = 1100, labor_constant = null, "
        "parts_constant = null, operating_constant = null, vehicles_tied_up = null"
    )
    page = visit(edited.report())
    assert page.text_content("#fleet-1 output[name=life]") == "No best age"
    assert page.text_content("#fleet-1 output[name=total]") == "$100"
    page.fill("#fleet-1 input[name=gain]", "0")
    page.fill("#fleet-1 input[name=cut]", "20")
    assert page.text_content("#fleet-1 output[name=total]") == "Unknown"


def test_markup_in_names_stays_text(edited, visit):
    edited.rename("fleet", "40ft diesel", MARKUP)
    edited.rename("subsystem", "engine", "<b>x</b><br>&lt;")
    edited.rename("path", "inbox/meters/meters.csv", MARKUP)
    edited.rename("scenario", "Parts in stock", MARKUP)
    edited.rename("rebuild", "Repower", MARKUP)
    edited.db.execute("update project set name = ?, currency = '<i>$</i>'", [MARKUP])
    page = visit(edited.report())
    page.scroll_through("#plan .plot, #fleet-1-subsystems .plot, #fleet-1 .what-if .plot")

    assert page.evaluate("window.ran") is None
    assert page.locator("main img, main b, main i, svg a").count() == 0
    assert page.title().startswith(MARKUP)
    assert page.text_content("#fleet-1 h2").startswith(MARKUP)
    assert MARKUP in page.text_content("#health")
    assert MARKUP in page.locator("#plan .legendtext").all_text_contents()
    assert "<b>x</b><br>&lt;" in page.locator("#fleet-1-subsystems .ytick").all_text_contents()
    assert page.text_content("#fleet-1 .what-if .ytitle") == "<i>$</i> per vehicle and year"

    page.locator("#fleet-1-subsystems .plot").scroll_into_view_if_needed()
    page.locator("#fleet-1-subsystems .point").first.hover(force=True)
    assert "<b>x</b><br>&lt;: <i>$</i>" in page.text_content("#fleet-1-subsystems .hovertext .nums")


def test_forty_fleets_fit_in_a_mail_and_one_is_easy_to_find(edited, visit):
    for table in edited.tables_with("fleet"):
        if table not in ("work_orders", "incidents", "failures", "vehicle_months"):
            edited.db.execute(
                f"create or replace table {table} as select {table}.* "
                f"replace (fleet || ' ' || copy as fleet) from {table}, range(10) as copies(copy)"
            )
    report = edited.report()
    assert report.stat().st_size < 15e6
    page = visit(report)
    assert page.locator("section.fleet").count() == 40
    assert page.locator("#findings .finding").count() == 20
    assert page.locator(".main-svg").count() == 0  # Opening it draws nothing out of sight.

    page.fill("#find-fleet", "RAIL 7")
    assert page.locator("#fleets tbody th:visible").all_text_contents() == ["Light rail 7"]
    page.press("#find-fleet", "Enter")
    assert re.match("Light rail 7", page.text_content(":target h2"))
    page.select_option("#go-to-fleet", label="Commuter locomotive 3")
    assert 0 < page.locator("h2", has_text="Commuter locomotive 3").bounding_box()["y"] < 200
