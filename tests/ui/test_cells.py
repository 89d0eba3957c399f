import pytest

from planner.loading import load_tables, problem_of
from planner.samples import SAMPLES
from planner.tables import SCHEMA, TABLE_NAMES, check, set_setting
from planner.tables.edits import typed_demand, typed_in
from planner.ui.data.cells import Cells
from planner.words import speaking
from tests.tables.files import tables_from


def edits(edited=None, added=(), deleted=()):
    return {"edited_rows": edited or {}, "added_rows": list(added), "deleted_rows": list(deleted)}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.key)
def test_showing_every_table_as_text_changes_no_figure(sample):
    tables = load_tables(sample.path)
    for name in set(TABLE_NAMES) - {"Settings"}:
        assert Cells.of(tables, name).edited(edits()).contents[name] == tables.contents[name]


def test_settings_that_are_not_set_are_offered_and_change_nothing(workspace):
    tables = set_setting(workspace.state.tables, "Budget", 1234.567)
    cells = Cells.of(tables, "Settings")
    assert list(cells.whole["Setting"][:3]) == ["Budget", "Warehouse capacity", "Periods"]
    assert problem_of(cells.edited(edits())) == problem_of(tables)


def test_edits_of_a_search_go_to_the_rows_found_and_spare_the_others(workspace):
    tables = workspace.state.tables
    cells = Cells.of(tables, "VED", search="ESSENT")
    found = [tables["VED"]["Item"][row] for row in cells.shown]
    done = edits({1: {"VED": "Vital"}}, [{"Item": "0042", "VED": "Vital"}, {}], [0])
    before = dict(tables["VED"][["Item", "VED"]].to_numpy())
    after = dict(cells.edited(done)["VED"][["Item", "VED"]].to_numpy())
    assert len(found) == 3
    del before[found[0]]
    assert after == before | {found[1]: "Vital", "0042": "Vital"}


def test_a_decimal_comma_is_read_and_a_word_is_a_fault(workspace):
    cells = Cells.of(workspace.state.tables, "Input data")
    assert problem_of(cells.edited(edits({0: {"Price": "13,75"}}))).items[0].lowest_price == 13.75
    fault = check(cells.edited(edits({2: {"Price": "ask"}})))[0]
    assert (fault.is_error, fault.row, fault.column) == (True, 2, "Price")


def test_the_demand_editor_reads_figures_as_the_reader_does_or_says_why_not():
    typed = dict(enumerate(["42,5", "1 200", "", "1.200", "many", "-3"]))
    figures, reasons = typed_demand(tables_from(), typed)
    assert figures == {0: 42.5, 1: 1200, 2: None}
    assert ("ambiguous" in reasons[3], set(reasons)) == (True, {3, 4, 5})


@pytest.mark.parametrize(
    ("language", "typed", "figures"),
    [
        ("en", "1,200", {0: 1200}),
        ("es", "1.200", {0: 1200}),
        ("es", "1,200", {}),
        ("fr", "1,200", {}),
    ],
)
def test_a_typed_count_has_the_thousands_of_the_planners_language(language, typed, figures):
    with speaking(language):
        assert typed_demand(tables_from(), {0: typed})[0] == figures


def test_a_typed_price_stays_in_doubt():
    assert typed_in(tables_from(), "1,200", SCHEMA["Offers"].column("Price")) == "1,200"


def test_the_demand_editor_follows_the_plans_decimal_mark():
    tables = tables_from(settings="Setting,Value\nDecimal mark,comma")
    assert typed_demand(tables, {0: "1,200"}) == ({0: 1.2}, {})
