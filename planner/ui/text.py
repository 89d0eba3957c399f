"""Sentences on the page. Whatever users have typed in them stays text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

import streamlit as st

from planner.reports.notice import Notice, Severity
from planner.words import shown

# A space that does not break stays, as in the French for 1,200.
_BLANKS = re.compile(r"[^\S\xa0]+")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji and arrows even in escaped text; an invisible joiner parts them.
_FOUND_ANYWAY = re.compile(r"[:@](?=\S)|ww(?=w\.)|[-<>=~](?=[-<>=])", re.IGNORECASE)
_MARKS = {Severity.CRITICAL: "✕", Severity.SERIOUS: "!", Severity.WARNING: "!", Severity.NOTE: "✓"}


@dataclass(frozen=True, slots=True)
class Entry:
    tag: str
    text: str
    detail: str = ""
    severity: Severity = Severity.NOTE


def _html(text: str) -> str:
    return escape(shown(text))


def literal(text: str) -> str:
    """For a label or anything else that Streamlit reads as Markdown."""
    parted = _FOUND_ANYWAY.sub("\\g<0>\u2060", _BLANKS.sub(" ", shown(text)).strip())
    return _PUNCTUATION.sub(r"\\\g<0>", parted)


def callout(text: str, severity: Severity = Severity.NOTE, detail: str = "") -> None:
    more = f"<small>{_html(detail)}</small>" if detail else ""
    st.html(
        f'<div class="sp-callout sp-{severity.name.lower()}" role="status">'
        f'<span class="sp-mark" aria-hidden="true">{_MARKS[severity]}</span>'
        f"<p>{_html(text)}{more}</p></div>"
    )


def note(text: str) -> None:
    st.html(f'<p class="sp-note">{_html(text)}</p>')


def bullets(lines: Iterable[str]) -> None:
    st.html(f'<ul class="sp-list">{"".join(f"<li>{_html(line)}</li>" for line in lines)}</ul>')


def entries(listed: Iterable[Entry], tag_width: float = 4.3) -> None:
    rows = (
        f'<li class="sp-{each.severity.name.lower()}-level">'
        f'<span class="sp-level" style="width: {tag_width}rem">{_html(each.tag)}</span>'
        f"<p>{_html(each.text)}<small>{_html(each.detail)}</small></p></li>"
        for each in listed
    )
    st.html(f'<ul class="sp-notices">{"".join(rows)}</ul>')


def notices(listed: Iterable[Notice]) -> None:
    entries(
        Entry(each.severity.label, each.statement, each.remedy, each.severity) for each in listed
    )
