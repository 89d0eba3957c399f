from functools import partial

import pytest

from planner.loading import problem_of
from planner.state import RefusedError, actions, uploading
from planner.tables import Choices, Source, check, set_lock, set_setting

ITEMS = "Item,Price,Zork\nA,2,11\nB,3,12\nC,4,13\n"
DEMAND = "Item,1,2\nA,5,5\nB,6,6\nC,7,7\n"


def upload_of(*onto, **files):
    sources = [Source(f"{name}.csv", text.encode()) for name, text in files.items()]
    return uploading.read_upload(", ".join(files), sources, Choices(), *onto)


def update(state, **files):
    return uploading.take(state, upload_of(state.edited, **files))


def typed(name, row, column, cell):
    return lambda tables: tables.with_content(
        tables.contents[name].with_cells({(row, column): cell})
    )


def errors(state):
    return [fault for fault in check(state.edited) if fault.is_error]


def with_zork_as(state, field, place=0):
    upload = state.uploads[place]
    sheet = upload.sheets[0]
    choices = upload.choices.with_field(sheet.key, sheet.columns[2].key, field)
    return uploading.correct(state, upload, choices)


@pytest.fixture
def own():
    return uploading.new_plan("Own", upload_of(input_data=ITEMS, demand=DEMAND))


@pytest.mark.parametrize(
    "offers",
    [
        "Item,Supplier,Price (thousands)\nA,X,2\nB,X,3\n",
        "Item,Supplier,Price,Order cost\nA,X,2,2 USD\nB,X,3,3 EUR\n",
    ],
)
def test_an_error_from_reading_outlasts_other_edits_until_it_is_mended(own, offers):
    faulty = update(own, offers=offers)
    (error,) = errors(faulty)
    for unmended in (faulty, actions.edit(faulty, typed("Demand", 0, "1", 9.0))):
        with pytest.raises(RefusedError, match="No cell of this upload has changed"):
            actions.confirm_mended(unmended, error)

    def through_a_frame(tables):
        return tables.with_table("Offers", tables["Offers"].assign(Supplier="Z"))

    for edit in (typed("Offers", 0, "Supplier", "Y"), through_a_frame):
        edited = actions.edit(faulty, edit)
        assert (errors(edited), edited.tables) == ([error], own.tables)
    mended = actions.confirm_mended(actions.edit(faulty, typed("Offers", 0, "Price", 9.0)), error)
    assert mended.draft is None
    assert update(faulty, offers="Item,Supplier,Price\nA,X,2\n").draft is None


def test_a_currency_with_no_rate_is_an_error_until_it_has_one(own):
    faulty = update(own, offers="Item,Supplier,Price\nA,X,2 USD\nB,X,3 EUR\n")
    (error,) = errors(faulty)
    edited = actions.edit(faulty, typed("Offers", 0, "Price", 9.0))
    assert (errors(edited), edited.tables) == ([error], own.tables)
    mended = update(
        edited, exchange_rates="Currency,Rate\nEUR,2\n", settings="Setting,Value\nCurrency,USD\n"
    )
    assert [x.offers[0].price for x in problem_of(mended.tables).items[:2]] == [9, 6]


def test_a_correction_keeps_locks_settings_sliders_and_typed_cells(own):
    def rows_changed(tables):
        items, demand = tables.contents["Input data"], tables.contents["Demand"]
        return tables.with_content(
            items.keeping([1, 2]).appending([{"Item": "D", "Price": 1.0}]),
            demand.keeping([1, 2]).appending([{"Item": "D", "1": 1.0, "2": 1.0}]),
        )

    state = actions.move_sliders(own, demand_percent=120)
    for edit in (
        partial(set_setting, name="Budget", value=900),
        partial(set_lock, item="B", supplier="", period=1, quantity=40),
        typed("Input data", 2, "Price", 9.0),
        rows_changed,
    ):
        state = actions.change(state, edit)
    corrected = with_zork_as(state, "Safety stock")
    items = corrected.tables.contents["Input data"].columns
    assert items["Item"] == ("B", "C", "D")
    assert (items["Price"], items["Safety stock"]) == ((3, 9, 1), (12, 13, None))
    problem = problem_of(corrected.tables)
    assert (problem.budget, problem.items[0].locks[0].quantity) == (900, 40)
    assert corrected.sliders == state.sliders


def test_correcting_an_earlier_upload_spares_the_table_of_a_later_one(own):
    later = update(own, demand=DEMAND.replace("5,5", "8,8"))
    tables = with_zork_as(later, "Safety stock").tables
    assert tables.contents["Demand"] == later.tables.contents["Demand"]
    assert tables.contents["Input data"].columns["Safety stock"] == (11, 12, 13)


def test_an_update_replaces_only_its_tables_even_with_items_and_demand(own):
    state = actions.keep_scenario(
        actions.edit(own, partial(set_setting, name="Budget", value=9)), "A"
    )
    updated = update(state, input_data=ITEMS.replace("A,2", "A,8"), demand=DEMAND)
    assert (updated.name, updated.scenarios) == ("Own", state.scenarios)
    assert (updated.tables.setting("Budget"), updated.tables["Input data"]["Price"][0]) == (9, 8)
    assert len(updated.uploads) == 1


def test_files_given_one_at_a_time_make_a_plan_of_their_own():
    first = uploading.new_plan("Own", upload_of(input_data=ITEMS))
    assert errors(first)
    problem = problem_of(update(first, demand=DEMAND).tables)
    assert ([item.code for item in problem.items], problem.budget) == (["A", "B", "C"], None)


def test_a_discarded_upload_leaves_the_account_of_the_one_before(own):
    good = update(own, stock="Item,Lot,Quantity\nA,L,4\n")
    faulty = update(good, stock="Item,Lot,Quantity\nA,L,many\n")
    assert actions.discard_draft(faulty) == good
