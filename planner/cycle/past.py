"""History, days out of stock and closing stock, with the periods that have just closed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum, isclose

from planner.cycle.shelf import Key
from planner.cycle.sites import site_named
from planner.cycle.summary import Change
from planner.tables import Tables
from planner.tables.building.case import Case
from planner.tables.building.codes import rows_by_item
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.cycle_questions import Topic, question_code
from planner.tables.dates import Span, When
from planner.tables.numbers import significant
from planner.tables.schema import DAYS_OUT, HISTORY, INPUT, PAST_TABLES, SITE
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline, header_period, same_length
from planner.words import plural, say, short_listing

# By item and site, and by period on the past's own timeline.
Figures = dict[Key, dict[int, float]]
_MOST_NAMED = 20


@dataclass
class Past:
    """`closed` are the periods that close, on History's timeline. `figures` are new, by table."""

    timeline: Timeline
    closed: range
    figures: dict[str, Figures] = field(default_factory=lambda: {n: {} for n in PAST_TABLES})
    changes: list[Change] = field(default_factory=list)

    def uses(self) -> dict[Key, list[float | None]]:
        return {
            code: list(map(own.get, self.closed)) for code, own in self.figures[HISTORY].items()
        }

    def spread(self, key: Key, total: float, weights: Sequence[float]) -> None:
        """A use that is known only for all the closed periods goes by their planned demand."""
        whole = fsum(weights)
        shares = [weight / whole if whole else 1 / len(weights) for weight in weights]
        units = (significant(round(total * share, 2)) for share in shares)
        self.figures[HISTORY].setdefault(key, {}).update(zip(self.closed, units, strict=True))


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
    given = _by_key(rows, case)
    if strangers := [own[0] for (code, _), own in given.items() if code not in case.items]:
        what = say("Item {item} is not in {table}.", item=strangers[0].item, table=say(INPUT))
        strangers[0].error("Item", what, say("Correct the code, or remove the row."))
    if file.name == HISTORY and [header_period(name) for name in file.periods] == [None]:
        for key, own in given.items():
            if key[0] in demand and (total := _figure(own, file.periods[0])) is not None:
                past.spread(key, total, demand[key[0]])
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
    for item, own in given.items():
        for name, period in columns.items():
            if name in later or (figure := _figure(own, name)) is None:
                continue
            before = stored.get(item, {}).get(period)
            differs = before is not None and not isclose(before, figure, abs_tol=0.005)
            if differs and answer not in Topic.OTHER_HISTORY.answers and asked < _MOST_NAMED:
                _ask(own[0], name, figure, before or 0.0, code)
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
    numbers = _numbers(case.rows[HISTORY].content.periods, past.timeline).items()
    last = [header for header, period in numbers if period == past.closed[0] - 1]
    uses = ((row.item, row.number(header)) for header in last for row in case.rows[HISTORY])
    return {code: units for code, units in uses if units is not None}


def with_past(tables: Tables, past: Past, case: Case) -> Tables:
    for name, figures in past.figures.items():
        stored = tables.contents[name]
        has_figures = any(c is not None for p in stored.periods for c in stored.columns[p])
        # Numbered periods have no dates to show a gap, so an unknown one gets a blank column.
        if figures or (name == HISTORY and has_figures):
            content = stored if has_figures else Content.of(name, {})
            tables = tables.with_content(_merged(content, figures, past, case))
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
        header: _period_of(when, timeline)
        for header, when in whens.items()
        if when is not None and isinstance(when, Span) == bool(timeline.start)
    }


def _period_of(when: When, timeline: Timeline) -> int:
    """Where periods start in mid-month, a month stands for the one that starts in it."""
    if isinstance(when, Span) and 0 < when.months <= timeline.months:
        return timeline.containing(when.last)
    return timeline.period_of(when)


def _is_longer(header: str, timeline: Timeline) -> bool:
    when = header_period(header)
    return isinstance(when, Span) and when.months > timeline.months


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
        if header not in columns or is_finer or _is_longer(header, past.timeline):
            what = say("{header} is not one of the periods of History.", header=header)
            remedy = say(
                "Head the columns as in History: the period that closes is {period}.",
                period=past.timeline.header(past.closed[-1]),
            )
            rows.findings.error(rows.header(header), what, remedy)
            return {}
    return columns


def _stored(case: Case, name: str, timeline: Timeline) -> Figures:
    rows = case.pool.unpooled[name] if case.pool else case.rows[name]
    columns = _numbers(rows.content.periods, timeline).items()
    return {
        key: {period: n for header, period in columns if (n := _figure(own, header)) is not None}
        for key, own in _by_key(rows, case).items()
    }


def _by_key(rows: Rows, case: Case) -> dict[Key, list[Row]]:
    """For a store with one site, a file's sites are one. Beside sites, their total is left out."""
    found: dict[Key, list[Row]] = {}
    for code, own in rows_by_item(rows).items():
        firsts: dict[str, Row] = {}
        for row in own:
            if (first := firsts.setdefault(row.text(SITE), row)) is not row:
                row.repeats(
                    first, "Item", say("Item {code}", code=code), say("Keep one row for it.")
                )
        sites = {name: site_named(case, name) for name in firsts}
        for name, row in firsts.items():
            if sites[name] or not name or not any(sites.values()):
                found.setdefault((code, sites[name]), []).append(row)
    return found


def _figure(rows: Sequence[Row], column: str) -> float | None:
    known = [figure for row in rows if (figure := row.number(column)) is not None]
    if not known:
        return None
    return fsum(known) / (len(known) if rows[0].rows.content.name == DAYS_OUT else 1)


def _ask(row: Row, column: str, figure: float, stored: float, code: str) -> None:
    what = say(
        "Item {item} has {figure} for {period} here, but {stored} is stored.",
        item=row.item,
        figure=figure,
        period=column,
        stored=stored,
    )
    row.ask(column, what, code)


def _merged(content: Content, figures: Figures, past: Past, case: Case) -> Content:
    sites = {cell: site_named(case, as_text(cell)) for cell in set(content.columns[SITE])}
    cells = zip(content.columns["Item"], content.columns[SITE], strict=True)
    keys = [(as_text(code), sites[site]) for code, site in cells]
    # A figure goes into one row, though two spellings of a site may each have one.
    firsts = {key: row for row, key in reversed(list(enumerate(keys)))}
    new = [key for key in figures if key not in firsts]
    content = content.appending([{"Item": code, SITE: site or None} for code, site in new])
    codes = [*(key if firsts[key] == row else ("", "") for row, key in enumerate(keys)), *new]
    headers = {period: name for name, period in _numbers(content.periods, past.timeline).items()}
    columns: dict[str, Sequence[Cell]] = {n: content.columns[n] for n in ("Item", SITE)}
    for period in sorted({*headers, *past.closed, *(p for own in figures.values() for p in own)}):
        header = headers.get(period, past.timeline.header(period))
        old = content.columns.get(header, (None,) * len(codes))
        columns[header] = [
            figures.get(code, {}).get(period, cell) for code, cell in zip(codes, old, strict=True)
        ]
    return Content.of(content.name, columns)
