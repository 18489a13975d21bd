"""One table in random combinations of the ways to save it, and bytes that are no table at all."""

import contextlib
import io
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lfas

SAMPLES = Path(__file__).parents[3] / "docs" / "samples"
TRUTH = {
    "T": np.array([298.15, 298.15, 313.15, 313.15]),
    "P": np.array([101300.0, 2.5e6, 101300.0, 2.5e6]),
    "x1": np.array([0.125, 0.5, 0.75, 0.9375]),
    "HE": np.array([512.5, -80.25, np.nan, 1250.5]),
}
BY_MASS = TRUTH["x1"] * 46.06844 / (TRUTH["x1"] * 46.06844 + (1 - TRUTH["x1"]) * 100.20194)
FORMS = {
    "T": [
        ("T", "K", TRUTH["T"]),
        ("t", "°C", TRUTH["T"] - 273.15),
        ("T", "°F", TRUTH["T"] * 1.8 - 459.67),
    ],
    "P": [
        ("p", unit, TRUTH["P"] / size)
        for unit, size in {
            "kPa": 1e3,
            "mbar": 100,
            "Torr": 101325 / 760,
            "psia": 6894.757293168,
        }.items()
    ],
    "x1": [
        ("x1", "", TRUTH["x1"]),
        ("x2", "", 1 - TRUTH["x1"]),
        ("x(heptane)", "", 1 - TRUTH["x1"]),
        ("x1", "mol%", 100 * TRUTH["x1"]),
        ("w1", "", BY_MASS),
    ],
    "HE": [
        ("HE", unit, TRUTH["HE"] / size)
        for unit, size in {"J·mol-1": 1, "kJ/mol": 1e3, "cal/mol": 4.184}.items()
    ],
}
one_of = st.sampled_from


@st.composite
def tables(draw):
    """Return rows of text for a header and the numbers under it."""
    columns = [draw(one_of(FORMS[name])) for name in draw(st.permutations(list(FORMS)))]
    case = draw(one_of([str, str.upper, str.lower]))
    style = draw(one_of(["{}/({})", "{} ({})", "{} [{}]", "second row"]))
    if style == "second row":
        rows = [[symbol for symbol, _, _ in columns], [unit or "-" for _, unit, _ in columns]]
    else:
        rows = [[style.format(symbol, unit) if unit else symbol for symbol, unit, _ in columns]]
    rows = [[case(cell) for cell in row] for row in rows]
    mark, minus, missing = draw(one_of(".,")), draw(one_of("-−")), draw(one_of(["-", "n/a", ""]))
    for numbers in zip(*(values for _, _, values in columns), strict=True):
        texts = [f"{number:.12g}".replace(".", mark).replace("-", minus) for number in numbers]
        rows.append([text.replace("nan", missing) for text in texts])
    if draw(st.booleans()):
        rows.insert(-2, [""] * 4)
    return rows


def as_text(rows, delimiter):
    if delimiter == " ":
        return ["".join(cell.ljust(20) for cell in row) for row in rows]
    return [delimiter.join(f'"{c}"' if delimiter in c else c for c in row) for row in rows]


def assert_true_to_the_table(path):
    with pytest.warns(lfas.DataWarning, match="missing value") as caught:
        data = lfas.read_data(path)
    assert len(caught) == 1
    for name, values in TRUTH.items():
        np.testing.assert_allclose(data[name], values[[0, 1, 3]], rtol=1e-10, err_msg=name)
    assert set(data.component1.values) == {"ethanol"}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("forms") / "table"


ABOVE = one_of([[], ["Table 3. Heats of mixing, second series"], ["Calorimetry", ""]])
BELOW = one_of([[], ["", "a Standard uncertainties are u(T) = 0.01 K, u(x) = 0.0002."]])


@settings(max_examples=200)
@given(
    tables(),
    one_of(",;\t "),
    one_of(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    one_of(["\n", "\r\n", "\r"]),
    ABOVE,
    BELOW,
    st.booleans(),
)
def test_text(path, rows, delimiter, encoding, ending, above, below, blank_column):
    rows = [["", *row] for row in rows] if blank_column else rows
    text = ending.join(
        ["# components: ethanol, heptane", *above, *as_text(rows, delimiter), *below]
    )
    path.write_bytes((text.replace("−", "-") if encoding == "cp1252" else text).encode(encoding))
    assert_true_to_the_table(path)


@settings(max_examples=30)
@given(tables(), ABOVE, BELOW, st.integers(0, 2), st.randoms())
def test_workbook(path, rows, above, below, margin, random):
    def stored(text):
        with contextlib.suppress(ValueError):
            return float(text.replace(",", ".")) if random.random() < 0.7 else text
        return text or None

    book = openpyxl.Workbook()
    for row in [["# components: ethanol, heptane"], *zip(above), *rows, *zip(below)]:
        book.active.append([None] * margin + [stored(cell) for cell in row])
    book.save(path)
    assert_true_to_the_table(path)


def read_or_refuse(path, content):
    path.write_bytes(content)
    with warnings.catch_warnings(), contextlib.suppress(lfas.InputError):
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", lfas.DataWarning)
        data = lfas.read_data(path, components=("ethanol", "heptane"))
        assert data.sizes["point"] and (data["T"] > 0).all()


@settings(max_examples=100)
@given(
    one_of([b"", b"PK\x03\x04", b"\x89HDF\r\n\x1a\n", b"CDF\x01", b"<", b"\xff\xfe"]), st.binary()
)
def test_arbitrary_bytes(path, start, content):
    read_or_refuse(path, start + content)


PIECES = [
    *'\n\n,,;\t "#%()/-+=±0159.',
    "T/K",
    "x1",
    "HE/(J/mol)",
    "u(",
    "1e999",
    "rho",
    " K",
    "# T:",
]


@settings(max_examples=300)
@given(one_of(sorted(SAMPLES.iterdir())), st.data())
def test_damaged_samples(path, sample, data):
    content = io.BytesIO(sample.read_bytes())
    for _ in range(data.draw(st.integers(1, 5))):
        content.seek(data.draw(st.integers(0, min(300, len(content.getvalue())))))
        content.write(data.draw(one_of(PIECES)).encode())
    read_or_refuse(path, content.getvalue())
