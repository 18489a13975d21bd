"""Tables for a paper, as LaTeX to `\\input`. Whatever a user wrote is typeset as text."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lfas.export.layout import PARAGRAPH, Column, laid_out
from lfas.export.table import SENTENCES, Table, is_empty, is_number, name_of, system_in
from lfas.text import one_line

_PREAMBLE = r"% Needs \usepackage[T1]{fontenc} and \usepackage{booktabs,longtable}."
_NARROW = r"\footnotesize\setlength{\tabcolsep}{3pt}"
_ONLY_AS_COMMENTS = ("values", "diagram", "provenance")
_NAMED = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    '"': "textquotedbl",
}
_SIGNS = {"−": "-", "∞": r"\infty", "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "∂": r"\partial"}
_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True))
# Those of calculated tables. The schema has the symbols of what is measured.
_SYMBOLS = {
    "GE": r"G^\mathrm{E}",
    "H": "H",
    "S": "S",
    "Cp": "C_p",
    "sigma": r"\sigma",
    "fraction": r"\beta",
    "molar_volume": "V",
    "liquid_volume": r"V^\mathrm{L}",
    "vapor_volume": r"V^\mathrm{V}",
    "solid_volume": r"V^\mathrm{S}",
    "enthalpy_of_vaporization": r"\Delta_\mathrm{vap}H",
}


def write_latex(table: Table, path: Path) -> None:
    """Write a longtable for each system and kind, with all that its rows share in the caption."""
    comments = [f"% {one_line(f'{key}: {value}')}" for key, value in table.remarks.items()]
    lines = [_PREAMBLE, *comments, *(line for part in table.parts() for line in _longtable(part))]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace")


def escaped(text: str) -> str:
    """Return LaTeX that prints this text."""
    letters = "".join(map(_letter, unicodedata.normalize("NFC", one_line(text))))
    return re.sub(r"([-`',!?])(?=[-`',])", r"\1{}", letters)  # or pairs would become one sign


def _letter(letter: str) -> str:
    form = unicodedata.decomposition(letter).partition(" ")[0]
    if letter in "&%$#_{}":
        return f"\\{letter}"
    if letter in "[]*":  # they would be options of the line break before them
        return f"{{{letter}}}"
    if letter in _NAMED:
        return f"\\{_NAMED[letter]}{{}}"
    if letter in _GREEK or letter in _SIGNS:
        return f"${_SIGNS[letter]}$" if letter in _SIGNS else f"$\\{_GREEK[letter]}$"
    if form in ("<sub>", "<super>"):
        return f"\\text{form[1:-1]}script{{{escaped(unicodedata.normalize('NFKC', letter))}}}"
    return letter


def _longtable(table: Table) -> list[str]:
    cells = table.cells(_cell)
    # Journals state a condition or an uncertainty that never changes once, with the table.
    constant = [
        header
        for header, texts in cells.items()
        if len(texts) > 1 and len(set(texts)) == 1 and re.fullmatch("T|P|u_.+", name_of(header))
    ]
    if len(constant) == len(cells):
        constant = []
    stated = [f"{''.join(_heading_parts(header))} = {cells.pop(header)[0]}" for header in constant]
    columns = [
        Column(*_heading_parts(header), texts, _alignment(table.columns[header]))
        for header, texts in cells.items()
    ]
    style, blocks = laid_out(columns)
    lines = ["", r"\begingroup\setlength{\LTcapwidth}{\linewidth}" + _NARROW * style.small]
    for at, block in enumerate(blocks):
        head = [r"\toprule", *map(_row, zip(*map(style.head, block), strict=True)), r"\midrule"]
        lines += [r"\addtocounter{table}{-1}"] * (at > 0)
        lines += [
            rf"\begin{{longtable}}{{{''.join(column.alignment for column in block)}}}",
            r"\caption[]{continued} \\" if at else rf"\caption{{{_caption(table, stated)}}} \\",
            *head,
            r"\endfirsthead",
            *head,
            r"\endhead",
            r"\bottomrule",
            r"\endfoot",
            *map(_row, zip(*(column.cells for column in block), strict=True)),
            r"\end{longtable}",
        ]
    return [*lines, r"\endgroup"]


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _alignment(values: list[Any]) -> str:
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    return "r" if not longest else "l" if longest < 40 else PARAGRAPH


def _caption(table: Table, stated: list[str]) -> str:
    remarks = {key: str(v) for key, v in table.remarks.items() if key not in _ONLY_AS_COMMENTS}
    title = filter(None, [system_in(remarks)])
    others = [
        text.replace("_dev ", "Δ ") if key in SENTENCES else f"{key}: {text}"
        for key, text in sorted(remarks.items(), key=lambda remark: remark[0] == "note")
    ]
    return "; ".join([*map(escaped, title), *stated, *map(escaped, others)])


def _cell(value: Any, spec: str, bracket: str) -> str:
    if is_empty(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not is_number(value):
        return escaped(str(value))
    mantissa, _, exponent = f"{value:z{spec}}".partition("e")
    return rf"${mantissa}\times10^{{{int(exponent)}}}$" if exponent else f"${mantissa}{bracket}$"


def _heading_parts(header: str) -> tuple[str, str]:
    """Return the quantity, with any slash, and its unit."""
    name, slash, unit = header.partition("/")
    if not (symbol := _symbol(name)):
        return escaped(name + slash), escaped(unit)
    above, _, below = unit.strip("()").partition("/")
    factors = [_power(word, 1) for word in above.split() if word != "1"]
    factors += [_power(word, -1) for word in below.strip("()").split()]
    text = r"\,".join(factors)
    return f"${symbol}$" + "/" * bool(text), f"({text})" if below or factors[1:] else text


def _power(word: str, sign: int) -> str:
    base = word.rstrip("23")
    power = sign * int(word[len(base) :] or 1)
    return escaped(base) + (f"$^{{{power}}}$" if power != 1 else "")


def _symbol(name: str) -> str:
    from lfas.data.schema import VARIABLES

    if name.startswith("u_"):
        return (symbol := _symbol(name[2:])) and f"u({symbol})"
    if name in VARIABLES or name in _SYMBOLS:
        return _SYMBOLS.get(name) or VARIABLES[name].symbol or escaped(name)
    if term := re.fullmatch(r"A(\d+)", name):
        return f"A_{{{term[1]}}}"
    if partial := re.fullmatch(r"([HV]|Cp)([12])E(_inf)?", name):
        letter, index = partial[1][0], "p," * (partial[1] == "Cp") + partial[2]
        return rf"{letter}_{{{index}}}^{{\mathrm{{E}}" + r",\infty" * bool(partial[3]) + "}"
    if part := re.fullmatch(r"([xyzHV]|gamma)([1-9]|10)(?:_(I+))?", name):
        letter, primes = part[1].replace("gamma", r"\gamma"), "'" * len(part[3] or "")
        return (
            f"{letter}_{{{part[2]}}}{primes}" if part[2] == "10" else f"{letter}_{part[2]}{primes}"
        )
    stem, _, ending = name.rpartition("_")
    if ending not in ("calc", "dev", "model", "I", "II", "III") or not (symbol := _symbol(stem)):
        return ""
    return rf"\Delta {symbol}" if ending == "dev" else rf"{{{symbol}}}_\mathrm{{{ending}}}"
