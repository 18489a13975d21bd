import datetime
import zipfile

import openpyxl
import pytest
import xlwt
from data.expect import assert_holds

import lfas
from lfas import DataWarning, InputError
from lfas.data.io import limits

pytestmark = pytest.mark.filterwarnings("error::lfas.DataWarning")

PAIR = ("ethanol", "heptane")
HEADER = ["T/K", "x1", "HE/(J/mol)"]


@pytest.fixture
def workbook(tmp_path):
    def save(change=lambda sheet: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        change(sheet)
        book.save(tmp_path / "lab.xlsx")
        return tmp_path / "lab.xlsx"

    return save


def test_every_sheet_with_a_table_or_the_named_one(workbook):
    path = workbook(Notes=[["Ask Ana"]], A=[HEADER, [300, 0.2, 5]], B=[HEADER, [310, "0,4", 1.234]])
    data = lfas.read_data(path, components=PAIR)
    assert data.HE.values.tolist() == [5, 1.234]
    assert data.source.values.tolist() == ["lab.xlsx, A", "lab.xlsx, B"]
    assert lfas.read_data(path, components=PAIR, sheet="b").x1.item() == 0.4
    with pytest.raises(InputError, match=r"Unknown sheet 'C'.*Notes, A, B"):
        lfas.read_data(path, components=PAIR, sheet="C")


def test_a_sheet_of_other_numbers_is_named(workbook):
    path = workbook(Probe=[["T/K", "R/ohm"], [300, 110.4]], A=[HEADER, [300, 0.2, 5]])
    with pytest.warns(DataWarning, match=r"Skipped.*'Probe'.*R/ohm"):
        assert lfas.read_data(path, components=PAIR).sizes["point"] == 1


def test_a_value_that_is_struck_out_is_missing(workbook):
    def change(sheet):
        sheet["C3"].font = openpyxl.styles.Font(strike=True)

    with pytest.warns(DataWarning, match="skipped row 3"):
        data = lfas.read_data(
            workbook(change, A=[HEADER, [300, 0.2, 5], [300, 0.4, 9]]), components=PAIR
        )
    assert data.HE.values.tolist() == [5]


def test_merged_and_per_cent_cells(workbook):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet["B2"].number_format = "0%"
        sheet["XFD1048576"].number_format = "0.0"

    path = workbook(change, A=[["T/K", "x1/%", "HE/(J/mol)"], [300, 0.35, 5], [None, 60, 6]])
    data = lfas.read_data(path, components=PAIR)
    assert data["T"].values.tolist() == [300, 300]
    assert data.x1.values.tolist() == [0.35, 0.6]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=2+3", "formulas have values"),
        (datetime.date(2020, 5, 1), "not a number"),
        (True, "not a"),
    ],
)
def test_a_cell_without_a_number_is_named(workbook, cell, message):
    with pytest.raises(InputError, match=f"sheet 'A', cell C2.*{message}"):
        lfas.read_data(workbook(A=[HEADER, [300, 0.2, cell]]), components=PAIR)


def test_workbook_limits(workbook, monkeypatch):
    with pytest.raises(InputError, match="cells in a sheet is past the limit"):
        lfas.read_data(workbook(lambda sheet: sheet.cell(10**6, 10**4, 1), A=[HEADER]))
    path = workbook(A=[HEADER])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", "<a>" * 100_000)
    with pytest.raises(InputError, match="XML nesting"):
        lfas.read_data(path)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match="bytes unpacked"):
        lfas.read_data(path)


def test_xls(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Notes").write(0, 0, "Ask Ana")
    sheet = book.add_sheet("Heats")
    for row, cells in enumerate([HEADER, [None, 0.2, 1.234], [None, "0,4", 6]], 2):
        for column, cell in enumerate(cells, 1):
            if cell:
                sheet.write(row, column, cell)
    sheet.write_merge(3, 4, 1, 1, 300)
    book.save(tmp_path / "lab.xls")
    data = lfas.read_data(tmp_path / "lab.xls", components=PAIR)
    assert_holds(data, T=[300, 300], x1=[0.2, 0.4], HE=[1.234, 6], source=["lab.xls, Heats"] * 2)
    sheet.write(5, 1, 300), sheet.write(5, 2, 0.6), sheet.write(5, 3, "5O1")
    book.save(tmp_path / "lab.xls")
    with pytest.raises(InputError, match="'Heats', cell D6: '5O1' is not a number"):
        lfas.read_data(tmp_path / "lab.xls", components=PAIR)


@pytest.fixture
def ods(tmp_path):
    def cell(value, more=""):
        if value is None:
            return "<table:covered-table-cell/>"
        if isinstance(value, tuple):
            return cell(*value)
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"

    def save(*rows, last_row=""):
        spaces = " ".join(
            f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
            for name in ("office", "table", "text")
        )
        body = "".join(
            f"<table:table-row {last_row * (row is rows[-1])}>{''.join(map(cell, row))}"
            "</table:table-row>"
            for row in rows
        )
        with zipfile.ZipFile(tmp_path / "lab.ods", "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest/>")
            archive.writestr(
                "content.xml",
                f"<office:document-content {spaces}><office:body><office:spreadsheet>"
                f'<table:table table:name="A">{body}</table:table>'
                "</office:spreadsheet></office:body></office:document-content>",
            )
        return lfas.read_data(tmp_path / "lab.ods", components=PAIR)

    return save


def test_ods(ods):
    data = ods(HEADER, [(300, 'table:number-rows-spanned="2"'), 0.2, 1.234], [None, 0.4, 6])
    assert_holds(data, T=[300, 300], x1=[0.2, 0.4], HE=[1.234, 6])
    with pytest.warns(DataWarning, match=r"hidden rows \(2\)"):
        ods(HEADER, [300, 0.2, 5], last_row='table:visibility="collapse"')
    with pytest.warns(DataWarning, match="Does it hold fractions"):
        ods(["T/K", "x1/%", "HE/(J/mol)"], [300, 0.35, 5])
    with pytest.raises(InputError, match="cells in a sheet is past the limit"):
        ods(HEADER, [300, 0.2, 5], last_row='table:number-rows-repeated="99999999"')
