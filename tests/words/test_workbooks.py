"""A workbook, a saved plan and the JSON are the same plan in every language."""

import json
from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from planner import load, solve
from planner.cli.main import main
from planner.loading import load_tables, problem_of
from planner.reports.excel import plan_workbook
from planner.samples import DISTRICT_STORE, HOSPITAL
from planner.state import History, State, Step, uploading
from planner.storage.documents import Reader, Writer
from planner.tables import SCHEMA, Choices, Source, read, sources_at, template_workbook
from planner.tables.edits import set_setting
from planner.tables.schema import SETTING_FIELDS
from planner.tables.writing import tables_workbook
from planner.words import known, say, shown, speaking

CASES = Path(__file__).parents[1] / "cases"
TRANSLATED = known()[1:]


def tables_in(workbook):
    return read([Source("a.xlsx", workbook)]).tables


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_plan_written_in_one_language_opens_in_another(language, tmp_path):
    tables = load_tables(CASES / "clinic")
    plan = solve(problem_of(tables), time_limit=0)
    (tmp_path / "en.xlsx").write_bytes(plan_workbook(plan, tables))
    with speaking(language):
        (tmp_path / "own.xlsx").write_bytes(plan_workbook(plan, tables))
        from_english = load(tmp_path / "en.xlsx")
        headers = [say(name) for name in ("Item", "Name")]
        sheet = load_workbook(tmp_path / "own.xlsx")[say("Input data")]
    assert [cell.value for cell in sheet[1]][:2] == headers != ["Item", "Name"]
    assert load(tmp_path / "own.xlsx") == from_english == load(tmp_path / "en.xlsx")
    assert from_english.items == plan.problem.items


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_table_and_option_reads_back(language):
    tables = load_tables(DISTRICT_STORE.path)
    for name, field in SETTING_FIELDS.items():
        tables = set_setting(tables, name, field.options[-1]) if field.options else tables
    for name, table in SCHEMA.items():
        if not tables.row_count(name):
            row = {c.name: c.options[-1] if c.options else c.example or "x" for c in table.columns}
            tables = tables.with_content(tables.contents[name].appending([row]))
    with speaking(language):
        own = tables_workbook(tables)
    assert tables_in(own) == tables_in(tables_workbook(tables))


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_template_reads_as_the_english_one(language):
    with speaking(language):
        own = template_workbook()
    assert "Input data" not in load_workbook(BytesIO(own)).sheetnames
    assert tables_in(own) == tables_in(template_workbook())


@pytest.mark.parametrize("language", TRANSLATED)
@pytest.mark.parametrize("name", SCHEMA)
def test_cells_pasted_under_the_templates_headers_find_their_columns(language, name):
    def columns_read():
        columns = SCHEMA[name].columns
        header = [*(say(column.name) for column in columns), *"1" * SCHEMA[name].has_periods]
        row = [*(column.example or "x" for column in columns), *"5" * SCHEMA[name].has_periods]
        pasted = Source.pasted("\t".join(header) + "\n" + "\t".join(row))
        return [column.field for column in read([pasted], table=name).sheets[0].columns]

    with speaking(language):
        own = columns_read()
    assert own == columns_read()


def test_a_saved_plan_is_the_same_in_every_language_and_speaks_its_readers():
    def saved():
        sources = sources_at([CASES / "exports" / "order-status-words"])
        state = uploading.new_plan("A", uploading.read_upload("a", sources, Choices()))
        writer = Writer()
        step = Step(say("Uploaded {upload}", upload="a"), state)
        document = writer.document(History((step,), 0))
        return document, {name: make() for name, make in writer.parts.items()}

    with speaking("fr"):
        document, parts = saved()
    assert (document, parts) == saved()
    (step,) = Reader(parts.__getitem__, {}).history(document, 0).steps
    state: State = step.state
    question = next(q for sheet in state.uploads[0].sheets for q in sheet.questions)
    assert shown(step.label, "es") == "Se cargó a"
    assert shown(question.text, "es").startswith("La columna")
    with speaking("es"):
        assert state.edited.remarks[0].message.startswith("La columna")


def test_a_month_is_the_same_in_whatever_languages_it_is_run(tmp_path):
    def month(sending, moving):
        sent, moved = (str(tmp_path / f"{name}-{sending}.xlsx") for name in ("sent", "moved"))
        assert main(["send", str(CASES / "clinic"), "-o", sent, "--language", sending]) == 0
        assert main(["next", sent, "-o", moved, "--language", moving]) == 0
        return load_tables(moved)

    tables = month("fr", "es")
    assert tables.row_count("Order book")
    assert tables == month("en", "en")


def test_only_the_sentences_of_the_json_are_translated(capsys):
    def plan(*options):
        assert main([*options, "solve", str(HOSPITAL.path), "--json", "--budget=2e7"]) == 0
        return json.loads(capsys.readouterr().out)

    english, french = plan(), plan("--language", "fr")
    assert english.pop("warnings") != french.pop("warnings")
    reasons = [[line.pop("reason") for line in each["orders"]] for each in (english, french)]
    assert reasons[0] != reasons[1]
    assert english == french


def test_an_unknown_language_is_refused_with_the_known_ones(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["check", str(HOSPITAL.path), "--language", "de"])
    assert 'There is no language "de". Use one of: en, es, fr.' in capsys.readouterr().err
