"""Finding out how a file's text is encoded."""

import codecs
import re

from lfas.data.io.reading import NothingToRead, Reading

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def as_utf8(raw: bytes, reading: Reading) -> bytes:
    """Return the text of a file in UTF-8, without byte-order marks."""
    try:
        text = _decoded(raw, reading).replace("\ufeff", "").rstrip("\0\x1a")
        utf8 = text.encode()
    except (UnicodeError, LookupError):
        utf8 = b"\0"
    if b"\0" in utf8:
        raise NothingToRead(
            f"{reading.name} is not text in UTF-8, UTF-16 or Windows-1252, nor a workbook, "
            "ThermoML or netCDF. Save it as CSV in UTF-8."
        )
    if not utf8.strip():
        raise NothingToRead(f"{reading.name} is empty. Save or export it again.", has_numbers=False)
    return utf8


def _decoded(raw: bytes, reading: Reading) -> str:
    top = raw[:200]
    for mark, encoding in _MARKS:
        if top.startswith(mark):
            return raw.decode(encoding)
    if top.count(0) * 3 > len(top):
        return raw.decode("utf-16-le" if top[1::2].count(0) > top[::2].count(0) else "utf-16-be")
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", top):
        return raw.decode(declared[1].decode())
    try:
        return raw.decode()
    except UnicodeDecodeError:
        text = _as_windows_1252(raw)
    # Western text has its accents one or two at a time.
    report = reading.doubt if re.search(r"[^\0-\x7f]{4}", text) else reading.note
    report(f"{reading.name} is not UTF-8, and was read as Windows-1252.")
    return text


def _as_windows_1252(raw: bytes) -> str:
    """Decode all of a file as Windows-1252, or only what was pasted into UTF-8."""
    text = raw.decode(errors="surrogateescape")
    if not re.search("[°²³·µÀ-ÿͰ-Ͽ\u2010-\u22ff\ufeff]", text):
        return raw.decode("windows-1252")
    return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"), text)
