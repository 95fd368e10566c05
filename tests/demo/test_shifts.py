"""The demo's two known changes are found, and no other."""


def test_the_campaign_s_interval_holds_its_true_gain(demo):
    [row] = demo.published("from campaigns").itertuples()
    assert (row.verdict, row.status, row.promised_mtbf_gain) == ("improved", "ok", 0.75)
    assert row.mtbf_gain_low < 1 < row.mtbf_gain_high


def test_the_new_fault_is_the_only_rise(demo):
    rises = demo.published("select fleet, subsystem from subsystem_rises")
    assert rises.values.tolist() == [["Commuter locomotive", "cooling"]]
