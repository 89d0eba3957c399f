"""History, days out of stock and closing stock, with the periods that have just closed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum, isclose

from planner.cycle.summary import Change
from planner.tables import Tables
from planner.tables.building.case import Case
from planner.tables.building.codes import one_row_each
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.cycle_questions import Topic, question_code
from planner.tables.dates import Span
from planner.tables.numbers import significant
from planner.tables.schema import HISTORY, INPUT, PAST_TABLES
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline, header_period, same_length
from planner.words import plural, say, short_listing

# By item, and by period on the past's own timeline.
Figures = dict[str, dict[int, float]]
_MOST_NAMED = 20


@dataclass
class Past:
    """`closed` are the periods that close, on History's timeline. `figures` are new, by table."""

    timeline: Timeline
    closed: range
    figures: dict[str, Figures] = field(default_factory=lambda: {n: {} for n in PAST_TABLES})
    changes: list[Change] = field(default_factory=list)

    def uses(self) -> dict[str, list[float | None]]:
        return {
            code: list(map(own.get, self.closed)) for code, own in self.figures[HISTORY].items()
        }

    def spread(self, code: str, total: float, weights: Sequence[float]) -> None:
        """A use that is known only for all the closed periods goes by their planned demand."""
        whole = fsum(weights)
        shares = [weight / whole if whole else 1 / len(weights) for weight in weights]
        units = (significant(round(total * share, 2)) for share in shares)
        self.figures[HISTORY].setdefault(code, {}).update(zip(self.closed, units, strict=True))


def past_of(case: Case, periods: int, file: Content | None) -> Past | None:
    """None where History is in periods of another length than the plan's."""
    plan, rows = case.horizon.timeline, case.rows[HISTORY]
    has_figures = any(map(rows.has, rows.content.periods))
    headers = rows.content.periods if has_figures else []
    timeline = case.past.timeline if has_figures else plan
    if not has_figures and not plan.start and file and Timeline.of_headers(file.periods).start:
        timeline = Timeline.of_headers(file.periods)
        last = max(_numbers(file.periods, timeline).values())
        return Past(timeline, range(last - periods + 1, last + 1))
    if timeline.start and plan.start:
        if len(headers) > 1 and not same_length(timeline.days_per_period, plan.days_per_period):
            return None
        return Past(plan, range(1, periods + 1))
    last = max(_numbers(headers, timeline).values(), default=0)
    return Past(timeline, range(last + 1, last + periods + 1))


def take_file(
    past: Past, file: Content, case: Case, demand: Mapping[str, Sequence[float]], findings: Findings
) -> None:
    """Figures that differ from those stored are asked about."""
    rows = Rows(file, case.settings.conventions, findings)
    given = one_row_each(rows)
    if strangers := [code for code in given if code not in case.items]:
        what = say("Item {item} is not in {table}.", item=strangers[0], table=say(INPUT))
        given[strangers[0]].error("Item", what, say("Correct the code, or remove the row."))
    if file.name == HISTORY and [header_period(name) for name in file.periods] == [None]:
        for code, row in given.items():
            if code in demand and (total := row.number(file.periods[0])) is not None:
                past.spread(code, total, demand[code])
        return
    columns = _columns(past, rows, case)
    if later := [name for name, period in columns.items() if period > past.closed[-1]]:
        text = say(
            "The figures for {periods} are left out, since that is not over in this plan.",
            periods=short_listing(later),
        )
        past.changes += [Change(file.name, text, is_caution=True)] * (file.name == HISTORY)
    stored = _stored(case, file.name, past.timeline)
    code = question_code(Topic.OTHER_HISTORY, file.fingerprint[:8])
    answer, asked = case.answers.get(code), 0
    for item, row in given.items():
        for name, period in columns.items():
            if name in later or (figure := row.number(name)) is None:
                continue
            before = stored.get(item, {}).get(period)
            differs = before is not None and not isclose(before, figure, abs_tol=0.005)
            if differs and answer not in Topic.OTHER_HISTORY.answers and asked < _MOST_NAMED:
                _ask(row, name, figure, before or 0.0, code)
                asked += 1
            kept = before if differs and answer == "stored" else None
            past.figures[file.name].setdefault(item, {})[period] = figure if kept is None else kept


def take_stored(past: Past, case: Case) -> None:
    """History may have been given the closed periods already, on the Data page."""
    for code, own in _stored(case, HISTORY, past.timeline).items():
        if known := {period: own[period] for period in past.closed if period in own}:
            past.figures[HISTORY][code] = known | past.figures[HISTORY].get(code, {})


def last_use(case: Case) -> dict[str, float]:
    """Of the period before the plan, where it is known."""
    past = past_of(case, 1, None)
    if past is None:
        return {}
    stored, last = _stored(case, HISTORY, past.timeline), past.closed[0] - 1
    return {code: own[last] for code, own in stored.items() if last in own}


def with_past(tables: Tables, past: Past) -> Tables:
    for name, figures in past.figures.items():
        stored = tables.contents[name]
        has_figures = any(c is not None for p in stored.periods for c in stored.columns[p])
        # Numbered periods have no dates to show a gap, so an unknown one gets a blank column.
        if figures or (name == HISTORY and has_figures):
            content = stored if has_figures else Content.of(name, {})
            tables = tables.with_content(_merged(content, figures, past))
    return tables


def said_of_history(past: Past, from_files: int, worked_out: int, items: int) -> list[Change]:
    changes = []
    if from_files:
        text = plural(
            "History gains the use of {count} item, as it was given.",
            "History gains the use of {count} items, as it was given.",
            from_files,
        )
        changes.append(Change(HISTORY, text))
    if worked_out:
        text = plural(
            "History gains the use of {count} item: what there was and came, less what expired "
            "and what is left.",
            "History gains the use of {count} items: what there was and came, less what expired "
            "and what is left.",
            worked_out,
        )
        changes.append(Change(HISTORY, text))
    if unknown := items - from_files - worked_out:
        text = plural(
            "The use of {count} item is unknown, so its forecast learns nothing new.",
            "The use of {count} items is unknown, so their forecasts learn nothing new.",
            unknown,
        )
        changes.append(Change(HISTORY, text, is_caution=True))
    return [*changes, *past.changes]


def _numbers(headers: Sequence[str], timeline: Timeline) -> dict[str, int]:
    whens = {header: header_period(header) for header in headers}
    return {
        header: timeline.period_of(when)
        for header, when in whens.items()
        if when is not None and isinstance(when, Span) == bool(timeline.start)
    }


def _columns(past: Past, rows: Rows, case: Case) -> dict[str, int]:
    """The file's columns by their period on the past's timeline."""
    headers = [name for name in rows.content.periods if rows.has(name)]
    plain = _numbers(headers, Timeline())
    if plain and all(1 <= period <= len(past.closed) for period in plain.values()):
        return {header: past.closed[period - 1] for header, period in plain.items()}
    columns = _numbers(headers, past.timeline)
    if not columns and len(headers) == len(past.closed) and all(map(header_period, headers)):
        return dict(zip(headers, past.closed, strict=True))
    is_finer = len(set(columns.values())) < len(columns)
    for header in headers:
        if header not in columns or is_finer:
            what = say("{header} is not one of the periods of History.", header=header)
            remedy = say(
                "Head the columns as in History: the period that closes is {period}.",
                period=past.timeline.header(past.closed[-1]),
            )
            rows.findings.error(rows.header(header), what, remedy)
            return {}
    return columns


def _stored(case: Case, name: str, timeline: Timeline) -> Figures:
    rows = case.rows[name]
    columns = _numbers(rows.content.periods, timeline).items()
    return {
        row.item: {period: n for header, period in columns if (n := row.number(header)) is not None}
        for row in rows
    }


def _ask(row: Row, column: str, figure: float, stored: float, code: str) -> None:
    what = say(
        "Item {item} has {figure} for {period} here, but {stored} is stored.",
        item=row.item,
        figure=figure,
        period=column,
        stored=stored,
    )
    row.ask(column, what, code)


def _merged(content: Content, figures: Figures, past: Past) -> Content:
    present = set(map(as_text, content.columns["Item"]))
    content = content.appending([{"Item": code} for code in figures if code not in present])
    codes = list(map(as_text, content.columns["Item"]))
    headers = {period: name for name, period in _numbers(content.periods, past.timeline).items()}
    columns: dict[str, Sequence[Cell]] = {"Item": content.columns["Item"]}
    for period in sorted({*headers, *past.closed, *(p for own in figures.values() for p in own)}):
        header = headers.get(period, past.timeline.header(period))
        old = content.columns.get(header, (None,) * len(codes))
        columns[header] = [
            figures.get(code, {}).get(period, cell) for code, cell in zip(codes, old, strict=True)
        ]
    return Content.of(content.name, columns)
