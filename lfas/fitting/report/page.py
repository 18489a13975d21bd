"""A report as one page of HTML that needs no other file. All text is escaped here."""

import base64
import io
import platform
from collections.abc import Iterable, Mapping
from html import escape
from importlib.metadata import version
from typing import Any

from lfas.fitting.report.sections import ReportSection
from lfas.text import printable
from lfas.version import __version__

_LIBRARIES = ("numpy", "scipy", "symengine", "llvmlite", "lmfit", "xarray")
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white;
  max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem; break-after: avoid; }
h1, h2, p, pre { overflow-wrap: anywhere; }
p { margin: .4rem 0; }
header { border-left: 4px solid #0072b2; background: #f1f6fa; padding: .4rem 1rem; }
header.failed { border-color: #d55e00; background: #fdf1e8; }
header p:first-child { font-weight: 600; }
div { overflow-x: auto; }
div ~ p { color: #555; font-size: .9em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; border-block: 1.5px solid; }
th { border-bottom: 1px solid; }
th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap; }
tbody tr:nth-child(even) { background: #f5f5f5; }
img { width: 100%; break-inside: avoid; }
pre { background: #f5f5f5; padding: .7rem 1rem; white-space: pre-wrap; }
"""


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(printable(text))}</{name}>"


def _section(section: ReportSection) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        marked = (
            _tag(tag, cell, ' style="text-align: left"' * (at in section.words))
            for at, cell in enumerate(cells)
        )
        return f"<tr>{''.join(marked)}</tr>"

    parts = [_tag("h2", section.title)]
    if section.rows:
        body = "\n".join(row("td", cells) for cells in section.rows)
        head = f"<thead>{row('th', section.headers)}</thead>"
        parts.append(f"<div><table>{head}<tbody>\n{body}\n</tbody></table></div>")
    return "\n".join(["<section>", *parts, *(_tag("p", n) for n in section.notes), "</section>"])


def as_fragment(sections: Iterable[ReportSection]) -> str:
    """The same for a notebook, whose page has a style of its own."""
    return "\n".join(map(_section, sections)).replace("h2>", "h4>")


def _picture(title: str, figure: Any) -> str:
    import matplotlib as mpl

    drawing = io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "lfas"}):
        figure.savefig(drawing, format="svg", metadata={"Date": None})
    source = "data:image/svg+xml;base64," + base64.b64encode(drawing.getvalue()).decode()
    return f'{_tag("h2", title)}\n<img alt="{escape(printable(title))}" src="{source}">'


def as_html(
    sections: list[ReportSection], success: bool, figures: Mapping[str, Any], command: str | None
) -> str:
    """The first section heads the page, and the figures come before the last."""
    head, *middle, last = sections
    versions = [f"lfas {__version__}", f"Python {platform.python_version()}"]
    versions += [f"{name} {version(name)}" for name in _LIBRARIES]
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        _tag("title", head.title),
        f"<style>{_STYLE}</style>\n</head>\n<body>",
        _tag("h1", head.title),
        "<header>" if success else '<header class="failed">',
        *(_tag("p", note) for note in head.notes),
        "</header>",
        *map(_section, middle),
        *(_picture(title, figure) for title, figure in figures.items()),
        _section(last),
        *([_tag("h2", "To repeat this fit"), _tag("pre", command)] if command else []),
        _section(ReportSection("Versions", notes=[", ".join(versions)])),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)
