def test_a_disposed_vehicle_with_no_date_leaves_after_its_last_record(project):
    usage = [
        {"Bus": bus, "Month": f"2024-{month:02}", "Miles": 900 + month % 2}
        for bus, months in (("1", 6), ("2", 4))
        for month in range(1, months + 1)
    ]
    roster = "Bus,Fleet,Status,Make\n1,a,Active,Nova\n2,a,Sold,Nova\n3,a,Disposed,Nova\n"
    spans = project.logs(vehicles=roster, usage=usage).build("vehicle_spans")
    spans = spans.set_index("vehicle_id").sort_index()
    assert spans["is_in_service"].tolist() == [True, False, False]
    assert spans["final_day"].astype(str).tolist() == ["2024-06-30", "2024-04-30", "2023-12-31"]
    assert project.table("vehicles")["make"].tolist() == ["Nova"] * 3
