"""Keeps the catalogues in step with the source.

python .ci/translations.py            fails on a missing or stale translation, or other fields
python .ci/translations.py --update   adds the new messages, blank, and drops the stale ones
python .ci/translations.py --update pt   starts a language too
"""

import argparse
import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel import Locale
from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from planner.tables import schema  # noqa: E402
from planner.words.languages import CATALOGUES  # noqa: E402

Id = str | tuple[str, str]
# Named fields, and those that argparse fills in.
_FIELD = re.compile(r"\{[^{}]*\}|%\(\w+\)\S*?[sdf]")
_HEADER = """\
# Supply Planner in {language}. The translations are model-made.
# docs/languages.md has the glossary, and says how to correct one."""


def main() -> None:
    parser = argparse.ArgumentParser(description="Check or update the translations.")
    parser.add_argument("--update", nargs="*", metavar="LANGUAGE")
    new = parser.parse_args().update
    wanted, faults = messages(), list(unextractable())
    languages = {path.stem for path in CATALOGUES.glob("*.po")} | set(new or ())
    for language in sorted(languages):
        if new is not None:
            write(language, updated(language, wanted))
        faults += (f"{language}.po: {fault}" for fault in faults_of(read(language), wanted))
    if faults:
        sys.exit("\n".join([*faults, "See docs/languages.md."]))
    print(f"{len(wanted):,} messages are translated into {', '.join(sorted(languages))}.")


def messages() -> dict[Id, list[str]]:
    """Each message, with the files that have it."""
    found: dict[Id, list[str]] = {}
    for text in _schema_texts():
        found[text] = ["planner/tables/schema.py"]
    for path, name, arguments in _calls():
        texts = [str(each.value) for each in arguments if isinstance(each, ast.Constant)]
        if len(texts) == len(arguments):
            files = found.setdefault((texts[0], texts[1]) if name == "plural" else texts[0], [])
            files += [] if path in files else [path]
    return found


def unextractable() -> Iterator[str]:
    """A message that is put together in the code would be in no catalogue."""
    for path, name, arguments in _calls():
        is_glued = any(isinstance(each, ast.JoinedStr | ast.BinOp) for each in arguments)
        if is_glued or (name != "say" and not all(isinstance(a, ast.Constant) for a in arguments)):
            yield f"{path}:{arguments[0].lineno}: {name} needs one whole, literal message."
    plurals = {key[0] for key in messages() if isinstance(key, tuple)}
    for text in sorted(plurals & messages().keys()):
        yield f"{text!r} is a message both with and without a plural."


def faults_of(catalogue: Catalog, wanted: dict[Id, list[str]]) -> Iterator[str]:
    present = {_id(each.id): each for each in catalogue if each.id}
    for key in present.keys() - wanted.keys():
        yield f"stale: {key!r}"
    for key in wanted:
        message = present.get(key)
        texts = _forms(message.string if message else "")
        if message is None or message.fuzzy or not all(texts):
            yield f"missing: {key!r}"
        elif any(_fields(text, key) != _fields(_forms(key)[-1], key) for text in texts):
            yield f"fields differ: {key!r}"


def updated(language: str, wanted: dict[Id, list[str]]) -> Catalog:
    exists, locale = (CATALOGUES / f"{language}.po").exists(), Locale.parse(language)
    before = read(language) if exists else Catalog(locale)
    old = {_id(each.id): each for each in before}
    catalogue = Catalog(locale, header_comment=_HEADER.format(language=locale.english_name))
    catalogue.mime_headers = [("Plural-Forms", before.plural_forms)]
    for key, files in wanted.items():
        blank = "" if isinstance(key, str) else ("",) * catalogue.num_plurals
        own = old.get(key)
        message = catalogue.add(key, own.string if own else blank, [(files[0], 0)])
        message.flags = {"fuzzy"} & own.flags if own else set()
        message.user_comments = own.user_comments if own else []
    return catalogue


def read(language: str) -> Catalog:
    with (CATALOGUES / f"{language}.po").open("rb") as file:
        return read_po(file, locale=language)


def write(language: str, catalogue: Catalog) -> None:
    """Without dates and line numbers, which would change the file at every update."""
    name = (Locale.parse(language).display_name or language).capitalize()
    header = {
        "Language": language,
        "Language-Team": name,
        "Plural-Forms": catalogue.plural_forms,
        "Content-Type": "text/plain; charset=utf-8",
    }
    lines = [catalogue.header_comment, 'msgid ""', 'msgstr ""']
    lines += [f'"{field}: {value}\\n"' for field, value in header.items()]
    with (CATALOGUES / f"{language}.po").open("wb") as file:
        file.write("\n".join([*lines, "", ""]).encode())
        write_po(
            file, catalogue, width=0, omit_header=True, sort_by_file=True, include_lineno=False
        )


def _calls() -> Iterator[tuple[str, str, list[ast.expr]]]:
    for path in sorted([*ROOT.glob("planner/**/*.py"), *ROOT.glob("pages/*.py")]):
        source = path.read_text(encoding="utf-8")
        # The console has a `say` of its own, which prints.
        for node in ast.walk(ast.parse(source if path.name != "console.py" else "")):
            if isinstance(node, ast.Call):
                name = ast.unparse(node.func).removeprefix("words.")
                if name in ("say", "phrase", "plural"):
                    arguments = node.args[: 2 if name == "plural" else 1]
                    yield path.relative_to(ROOT).as_posix(), name, arguments


def _schema_texts() -> Iterator[str]:
    texts = [schema.INPUTS_MARK, schema.INSTRUCTIONS, *schema.SHEET_NAMES.values()]
    columns = list(schema.SETTING_FIELDS.values())
    for table in schema.SCHEMA.values():
        texts += [table.name, table.help]
        columns += [*table.columns, *([table.column("1")] if table.has_periods else [])]
    for column in columns:
        texts += [column.name, column.help, column.unit, column.default, *column.options]
        # Other examples are figures, codes and names.
        texts += [column.example] if column.name == "Rationing order" else []
    return (text for text in texts if re.search("[A-Za-z]{2}", text))


def _id(key: str | tuple[str, ...] | list[str]) -> Id:
    return key if isinstance(key, str) else (key[0], key[1])


def _forms(texts: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    return (texts or "",) if isinstance(texts, str) or texts is None else tuple(texts)


def _fields(text: str, key: Id) -> set[str]:
    """A plural may spell its count out. A stray brace counts, since it would break the text."""
    fields = {*_FIELD.findall(text), *re.findall("[{}]", _FIELD.sub("", text))}
    return fields if isinstance(key, str) else fields - {"{count}"}


if __name__ == "__main__":
    main()
