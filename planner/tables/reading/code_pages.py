"""The encoding of a text file."""

import codecs
import re
from itertools import islice

WESTERN = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257")
_OTHER_CODE_PAGES = ("cp932", "gb18030", "cp949", "cp950", "cp874", "mac_roman", "cp850")
_WESTERN_CHARACTERS = frozenset(
    "áàâãäåæçéèêëíîïñóôõöøœúùûüßìòÁÀÂÃÄÅÆÇÉÈÊÍÑÓÔÕÖØÚÜµ°ºª€£¥×½¼²³®™©±·–—‘’“”«»…¿¡\xa0"
)
# The Mac's í, ñ, ó, ì and ú are Windows' ’, –, —, “ and œ, in places where those do not stand.
_MISPLACED = re.compile(
    r"(?<=[a-zA-Z])[–—“”‘™](?=[a-z])|(?<=[a-z])[A-ZÀ-Þ](?<![A-Z])|œ(?![uid])"
    r"|(?<!\b[cdjlmnstCDJLMNSTO])(?<!qu)(?<=[a-zA-Z])’(?!(s|t|d|m|re|ll|ve)\b)(?=[a-z])"
)


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if data.isascii():
        return "utf-8"
    # Text in a code page is hardly ever valid UTF-8, so a few bad bytes are only damage.
    text = data.decode("utf-8", "surrogateescape")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    bad = len(text) - len(data.decode("utf-8", "ignore"))
    return (
        "utf-8" if beyond_ascii >= 3 * bad or data.startswith(codecs.BOM_UTF8) else _code_page(data)
    )


def encoding_name(encoding: str) -> str:
    if encoding in _CODE_PAGES:
        return encoding.replace("cp125", "Windows-125")
    return "Mac Roman" if encoding == "mac_roman" else encoding.upper()


def _code_page(data: bytes) -> str:
    """Western wherever that reads well: on a few short names, statistics guess badly."""
    lines = (line for line in data.splitlines() if not line.isascii())
    cells = (cell for line in lines for cell in re.split(rb"[,;\t]", line) if not cell.isascii())
    sample = b" ".join(islice(cells, 2000))
    windows, mac = (sample.decode(page, "replace") for page in (WESTERN, "mac_roman"))
    may_be_mac = _is_western(mac) and not _MISPLACED.search(mac) and _has_mac_letters(sample)
    if may_be_mac and (_MISPLACED.search(windows) or not _is_western(windows)):
        return "mac_roman"
    if _is_western(windows):
        return WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES, *_OTHER_CODE_PAGES]).best()
    return best.encoding if best else WESTERN


def _is_western(text: str) -> bool:
    accented = {character for character in text if not character.isascii()}
    return accented <= _WESTERN_CHARACTERS and not re.search(r"[^\x00-\x7f]{4}", text)


def _has_mac_letters(sample: bytes) -> bool:
    """The Mac keeps its small accented letters where Windows has signs."""
    high = [byte for byte in sample if byte > 0x7F]
    return sum(byte < 0xA0 for byte in high) >= len(high) / 3
