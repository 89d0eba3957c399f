"""Whatever is typed gives a value or a clear fault, never a traceback."""

from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.tables import SCHEMA, SETTING_FIELDS, InputError, Source, Tables, check, read
from planner.tables.dates import Order, Span, parse_moment
from planner.tables.faults import CellError
from planner.tables.numbers import Mark, number_text, parse_number
from planner.tables.reading.aliases import ALIASES, KNOWN_KEYS
from planner.tables.reading.headings import heading_of
from planner.tables.reading.roles import roles_of
from planner.tables.tables import to_cell
from planner.tables.values import Conventions, parse_column, value_cell
from tests.tables.files import tables_from

quick = settings(max_examples=150, derandomize=True, deadline=None, database=None)
PIECES = (
    *"0123456789,.-/ %()$e'",
    *("00", "31", "2027", "9999", "1e999", "Jan", "Q", "W", "days", "packs", "per", "²", "٣"),
)
typed = st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=12)
COLUMNS = [*SETTING_FIELDS.values(), *(c for table in SCHEMA.values() for c in table.columns)]


@quick
@given(st.lists(typed | st.floats(), max_size=4), st.sampled_from(COLUMNS))
def test_a_column_gives_values_that_read_back_or_faults_with_a_remedy(raw, column):
    for value in parse_column([to_cell(cell) for cell in raw], column, Conventions()):
        if isinstance(value, CellError):
            assert value.what
            assert value.remedy
        else:
            assert parse_column([value_cell(value, column)], column, Conventions()) == [value]


@quick
@given(st.integers(0, 10**12), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_grouped_numbers(cents, marks):
    text = f"{cents // 100:,}.{cents % 100:02}".translate(str.maketrans(",.", marks))
    assert parse_number(text).value(None) == cents / 100


@quick
@given(st.floats(0, 1e12), st.sampled_from(Mark))
def test_a_number_shown_as_text_reads_back_under_either_mark(value, mark):
    assert parse_number(number_text(value)).value(mark) == value


@quick
@given(
    st.dates(date(1990, 1, 1), date(2079, 1, 1)),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d"]),
    st.sampled_from(["", " 00:00:00", "T08:30:00Z"]),
)
def test_dates(day, form, time):
    assert parse_moment(day.strftime(form) + time).value(Order.DAY_FIRST) == Span(day)


@pytest.mark.parametrize("text", ["1,2,3", "1.2.3", "12,34.5", "ten", "5k", "1-2", "10x10", "nan"])
def test_what_is_not_a_number(text):
    assert parse_number(text) is None


@pytest.mark.parametrize("text", ["31/02/2027", "13/2027", "2027", "05/11", "soon", "1.5"])
def test_what_is_not_a_date(text):
    assert parse_moment(text) is None


@quick
@given(st.sampled_from(sorted(KNOWN_KEYS)) | typed, typed)
def test_a_header_is_a_name_or_a_period_and_never_both(name, rest):
    heading = heading_of(f"{name} {rest}")
    assert heading.text == f"{name} {rest}"
    assert not (heading.is_known and heading.is_period)


def test_each_name_in_the_schema_is_read_as_itself():
    for name, table in SCHEMA.items():
        for column in table.columns:
            is_role = column.name in roles_of(name)
            assert is_role or heading_of(column.name).key in ALIASES[name][column.name]


NAMES = sorted({field for fields in ALIASES.values() for field in fields} | set(SETTING_FIELDS))
CELLS = ("", "", "A", "B", "0", "1", "2", "3", "Total", "2027-01", "01/02/2027", "Jan", "1,200")
cells = st.sampled_from(CELLS) | st.sampled_from(NAMES) | typed
rows = st.lists(cells, max_size=5)


@st.composite
def files(draw):
    table = draw(st.sampled_from(sorted(SCHEMA)))
    names = st.sampled_from(list(ALIASES[table])) | cells
    header = [SCHEMA[table].columns[0].name, *draw(st.lists(names, max_size=5))]
    lines = [*draw(st.lists(rows, max_size=1)), header, *draw(st.lists(rows, max_size=5))]
    name = draw(st.sampled_from([table, "export"]))
    return Source(f"{name}.csv", "\n".join(map("\t".join, lines)).encode())


@quick
@given(st.lists(files(), min_size=1, max_size=3), st.booleans())
def test_any_files_give_tables_that_can_be_checked_and_stored(sources, alone):
    with suppress(InputError):
        tables = read(sources, onto=None if alone else tables_from()).tables
        assert all(fault.what and fault.sheet for fault in check(tables))
        assert Tables.from_json(tables.to_json()) == tables
