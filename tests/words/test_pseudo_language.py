"""In a language whose every letter is a Cyrillic one, what stays Latin bypassed the catalogues."""

import html
import json
import re
from io import BytesIO
from pathlib import Path

import pytest
from babel.dates import get_month_names
from openpyxl import load_workbook
from streamlit.testing.v1 import AppTest

from planner import solve
from planner.cli.main import main
from planner.loading import load_tables, problem_of
from planner.reports.excel import plan_workbook
from planner.samples import CLINICS
from planner.state import uploading
from planner.storage import Store
from planner.tables import SCHEMA, Choices, Kind, check, read, sources_at, template_workbook
from planner.tables.reading import exports
from planner.tables.schema import SETTING_FIELDS
from planner.tables.text import as_text
from planner.tables.vocabulary import match_setting
from planner.ui.workspace import Workspace
from planner.words import catalogue, shown, speaking

ROOT = Path(__file__).parents[2]
CLINIC = ROOT / "tests" / "cases" / "clinic"
EXPORTS = sorted((ROOT / "tests" / "cases" / "exports").iterdir())
PAGES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))

CYRILLIC = {letter: 0x430 + letter % 32 for letter in (*range(65, 91), *range(97, 123))}
MONTHS = [
    name
    for width in ("wide", "abbreviated")
    for name in get_month_names(width, locale="fr").values()
]
NAMES = "Supply Planner English Español Français ABC VED UTF PDF Excel csv xlsx"
EXPORTERS = [export.name for export in exports.EXPORTS]


def latin(texts):
    return {word for text in texts for word in re.findall(r"[A-Za-zÀ-ÿ]{3,}", text)}


def pseudo(message):
    parts = re.split(r"(\{\w+\}|%\(\w+\)\S*?[sdf])", message)
    return "".join(part if at % 2 else part.translate(CYRILLIC) for at, part in enumerate(parts))


@pytest.fixture(autouse=True)
def _pseudo_language(tool_messages, monkeypatch):
    """It takes the place of French, whose numbers and dates it keeps."""
    real = catalogue.catalogue
    made_up = catalogue.Catalogue(tool_messages, lambda count: int(count > 1))
    monkeypatch.setattr(
        catalogue, "catalogue", lambda each: made_up if each == "fr" else real(each)
    )
    monkeypatch.setenv("SUPPLY_PLANNER_LANGUAGE", "fr")
    yield
    match_setting.cache_clear()


@pytest.fixture(scope="module")
def tool_messages(tool):
    keys = [(key,) if isinstance(key, str) else key for key in tool["messages"]()]
    return {key[0]: tuple(map(pseudo, key)) for key in keys}


@pytest.fixture(scope="module")
def clinic():
    return load_tables(CLINIC)


@pytest.fixture(scope="module")
def bypassing(clinic):
    """The texts with a word that is neither the planner's own, nor a name."""
    allowed = latin([*typed_in(clinic), *MONTHS, *map(str.capitalize, MONTHS), NAMES])

    def bypassing(texts, *more):
        unknown = latin(texts) - allowed - latin(more)
        return sorted({text[:200] for text in texts if latin([text]) & unknown})

    return bypassing


def typed_in(tables):
    typed = [
        as_text(tables.setting(name))
        for name, field in SETTING_FIELDS.items()
        if field.kind is Kind.TEXT
    ]
    for name, content in tables.contents.items():
        for column in SCHEMA[name].columns:
            if column.kind is Kind.TEXT and name not in ("Settings", "Answers"):
                typed += map(as_text, content.columns[column.name])
    return typed


def without_codes(text):
    """A question's code and answers, a quotation from a file, and a name that is cut short."""
    return re.sub(r'\S+/\S+|"[^"]*"|\S+\.csv|\w+\.\.\.', "", text)


def test_it_finds_a_text_that_bypasses_the_catalogues(bypassing):
    assert bypassing([pseudo("Plan"), f"{pseudo('Plan')} ready"]) == [f"{pseudo('Plan')} ready"]


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "solve",
        "solve --budget=900 --warehouse=5",
        "forecast --periods=3",
        "simulate --runs=100",
        "safety-stock --runs=100",
    ],
)
def test_the_command_line(command, bypassing, capsys):
    name, *options = command.split()
    assert main([name, str(CLINIC), *options, "--language=fr"]) == 0
    said = "".join(capsys.readouterr())
    assert not bypassing(without_codes(said).splitlines())


def test_the_monthly_cycle(bypassing, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["send", str(CLINIC), "-o", "1.xlsx", "--language=fr"]) == 0
    assert main(["next", "1.xlsx", "-o", "2.xlsx", "--language=fr"]) == 0
    assert main(["transfer", str(CLINICS.path), "--language=fr"]) == 0
    said = without_codes("".join(capsys.readouterr()))
    assert not bypassing(said.splitlines(), *typed_in(load_tables(CLINICS.path)))


def test_the_workbooks(clinic, bypassing):
    plan = solve(problem_of(clinic), time_limit=0)
    with speaking("fr"):
        workbooks = [plan_workbook(plan, clinic), template_workbook()]
    texts = []
    for sheet in (sheet for each in workbooks for sheet in load_workbook(BytesIO(each))):
        cells = [cell for row in sheet.iter_rows() for cell in row]
        texts += [sheet.title, *(cell.comment.text for cell in cells if cell.comment)]
        texts += [without_codes(cell.value) for cell in cells if isinstance(cell.value, str)]

    columns = [*SETTING_FIELDS.values(), *(c for table in SCHEMA.values() for c in table.columns)]
    examples = [c.example for c in columns if c.kind is Kind.TEXT and not c.options]
    assert not bypassing(texts, *examples)


@pytest.mark.parametrize("folder", EXPORTS, ids=lambda folder: folder.name)
def test_faults_and_questions_that_were_read_in_english(folder, bypassing):
    sources = sources_at([folder])
    reading = read(sources)
    faults = check(reading.tables)
    with speaking("fr"):
        texts = [fault.message for fault in faults]
        for sheet in reading.sheets:
            texts += [*map(shown, sheet.notes), *(shown(column.how) for column in sheet.columns)]
            for question in sheet.questions:
                labels = (option.label for option in question.options)
                texts += map(shown, (question.text, question.total_of, question.number_of, *labels))
    cells = [line for each in sources for line in each.data.decode().splitlines()[1:]]
    assert not bypassing(list(map(without_codes, texts)), *cells, *EXPORTERS)


@pytest.mark.parametrize("page", PAGES)
def test_the_pages(page, bypassing, tmp_path):
    folder = CLINICS.path if page == "sites" else CLINIC
    upload = uploading.read_upload("1", sources_at([folder]), Choices())
    workspace = Workspace(Store(tmp_path / "plans.sqlite"), uploading.new_plan("1", upload))
    workspace.solver.request(workspace.request).result()
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state["workspace"] = workspace
    app.run()

    def drawn():
        # The test's own thread has to write a drop-down's choice as the page did.
        with speaking("fr"):
            app.switch_page(f"pages/{page}.py").run()
        assert not app.exception
        return [text for part in (app.main, app.sidebar) for node in part for text in _texts(node)]

    texts = drawn()
    keys = [key for key in app.session_state if key.endswith("_tab")]
    assert keys or page not in ("stock", "orders", "order_book")
    for key in keys:
        for label in [tab.label for tab in app.tabs][1:]:
            app.session_state[key] = label
            texts += drawn()
    assert any(pseudo("Undo") in text for text in texts)
    headers = [column.header for sheet in upload.sheets for column in sheet.columns]
    own = [text for text in map(without_codes, texts) if not re.match(r"\w · ", text)]
    assert not bypassing(own, *typed_in(upload.result), *(headers if page == "data" else ()))


def _texts(node):
    proto = getattr(node, "proto", None)
    for holder in (proto, getattr(proto, "tab", None), getattr(proto, "expandable", None)):
        for name in ("label", "help", "body", "placeholder", "alt", "delta_description"):
            if isinstance(text := getattr(holder, name, ""), str):
                plain = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>|:material/\w+:", " ", text)
                yield html.unescape(plain).replace("\\", "").strip()
    for option in getattr(proto, "options", ()):
        yield getattr(option, "content", option)
    if spec := getattr(proto, "spec", ""):
        figure = json.loads(spec)
        yield from (html.unescape(trace.get("name", "")) for trace in figure["data"])
        axes = (axis for name, axis in figure["layout"].items() if "axis" in name)
        yield from (axis.get("title", {}).get("text", "") for axis in axes)
    if node.type in ("dataframe", "arrow_data_frame"):
        looks = json.loads(proto.columns or "{}")
        for name, cells in node.value.items():
            yield looks.get(name, {}).get("label", name)
            if "options" not in looks.get(name, {}).get("type_config", {}):
                yield from (cell for cell in cells if isinstance(cell, str))
