"""What all commands share: start-up, errors, options and output files."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import lfas
from lfas.cli.options.quantities import values_of
from lfas.cli.output.terminal import print_table

PAIR = "ethanol heptane --parameters published"


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, env=os.environ | environment
    )


def test_help_imports_nothing_heavy():
    done = python("-X", "importtime", "-m", "lfas", "--help")
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0 and b"reproduce" in done.stdout and "typer" in imported
    assert not imported & {"numpy", "symengine", "xarray", "matplotlib", "pint", "pandas"}


def test_a_terminal_without_greek_letters_gets_the_table():
    done = python("-m", "lfas", "reproduce", "--only", "table5", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"") and b"5.30" in done.stdout


def test_version_and_bare_command(run):
    assert run("--version") == (0, f"lfas {lfas.__version__}\n", "")
    assert run("").code == 0 and "Usage" in run("").out


@pytest.mark.parametrize(
    ("line", "code", "advice"),
    [
        ("pyx", 2, "No such command"),
        ("pxy ethanol", 2, "lfas pxy --help"),
        (f"pxy {PAIR} --T 300 --colour", 2, "--colour"),
        (f"pxy {PAIR} --T 300 --points 1", 2, "--points"),
        (f"pxy {PAIR}", 1, "Give --T"),
        ("pxy ethanl heptane --T 300", 1, "Did you mean 'ethanol'"),
        ("pxy 2-propanol heptane --T 300 --parameters published", 1, "not the same substance"),
        ("pxy benzene hexane --T 300 --parameters published", 1, "--model srk"),
        (f"pxy {PAIR} --T -5", 1, "impossible"),
        (f"pxy {PAIR} --T '1 atm'", 1, "not a unit of temperature"),
        (f"pxy {PAIR} --T 700", 1, "no vapour and liquid coexist at 700 K"),
        (f"pxy {PAIR} --T 300:350", 1, "FROM:TO:COUNT"),
        (f"pxy {PAIR} --T '20:50 degC:4'", 1, "unit at both ends"),
        (f"txy {PAIR} --P 0", 1, "impossible"),
        (f"flash {PAIR} --T 300 --P 1e5 --z1 1.5", 1, "from 0 to 1"),
        (f"flash {PAIR} --T 300 --P 1e5 --z1 nan", 1, "from 0 to 1"),
        (f"flash {PAIR} --T 300:400:200 --P 1e5:2e5:200 --z1 0:1:200", 1, "million"),
        (f"flash {PAIR} --T 300:400:2 --P 1e5:2e5:2 --z1 0:1:2 --out a.png", 1, "single value"),
        (f"excess {PAIR} --T 540", 1, "At 540 K and 101325 Pa"),
        (f"lle {PAIR}", 1, "no two liquids"),
        (f"critical {PAIR} --P-max 1e5", 1, "below --P-max"),
        (f"pxy {PAIR} --T 300 --set q21=1", 1, "Did you mean 'q12'"),
        (f"pxy {PAIR} --T 300 --set model=1", 1, "Unknown parameter 'model'"),
        (f"pxy {PAIR} --T 300 --set q12", 1, "NAME=NUMBER"),
        (f"pxy {PAIR} --T 300 --set q12=-0,15", 1, "NAME=NUMBER"),
        (f"pxy {PAIR} --T 300 --set q12=0 --set q12=1", 1, "twice"),
        ("pxy ethanol heptane --T 300 --parameters publishd", 1, "Did you mean 'published'"),
        ("pxy ethanol heptane --T 300 --model pcsaft", 1, "Unknown model"),
        (f"pxy {PAIR} --T 300 --out a.jpg", 1, ".csv, .xlsx, .tex, .nc, .png, .svg, .pdf"),
        (f"pxy {PAIR} --T 300:400:10000 --out a.png", 1, "--out FILE.csv"),
        (f"pxy {PAIR} --T 300 --out no/a.png", 1, "does not exist"),
        (f"pxy {PAIR} --T 300 --out .", 1, "is a folder"),
        (f"pxy {PAIR} --T 300 --data absent.csv --out a.png", 1, "absent.csv"),
        ("pxy 'eth\nanol\x1b[2J' heptane --T 300 --out 'a\nb.jpg'", 1, "Cannot write a b.jpg"),
        ("list ethanl", 1, "Did you mean 'ethanol'"),
        ("list ethyl alcohol heptane", 1, "quotes"),
        ("reproduce panayotou", 1, "Did you mean 'panayiotou'"),
        ("reproduce panayiotou --only table9", 1, "table4, table5"),
        ("reproduce panayiotou --only table4 --out a.png", 1, "no figure"),
        ("reproduce panayiotou --only figure1 --out a.csv", 1, "no table"),
        ("reproduce panayiotou --out no/folder", 1, "not a folder"),
    ],
)
def test_wrong_input_gets_one_line_and_no_output(run, line, code, advice):
    outcome = run(line)
    assert (outcome.code, outcome.out) == (code, "")
    assert outcome.err.startswith("error: ") and outcome.err.count("\n") == 1
    assert advice in outcome.err
    assert not list(Path().iterdir())


def test_a_failure_in_one_file_leaves_all_as_they_were(run, monkeypatch):
    for name in ("a.csv", "b.png", "c.csv"):
        Path(name).write_text("precious")
    monkeypatch.setattr("lfas.plot.style.save", lambda *_: 1 / 0)
    line = f"pxy {PAIR} --T 300 --out a.csv --out b.png --out c.csv"
    outcome = run(line)
    assert outcome.code == 1 and outcome.err.startswith("error: Unexpected ZeroDivisionError")
    assert [path.read_text() for path in Path().iterdir()] == ["precious"] * 3
    monkeypatch.setenv("LFAS_TRACEBACK", "1")
    with pytest.raises(ZeroDivisionError):
        run(line)


def test_an_input_is_never_overwritten(run):
    Path("mine.csv").write_text("precious")
    outcome = run(f"pxy {PAIR} --T 300 --data mine.csv --out ./mine.csv")
    assert "this command reads it" in outcome.err and Path("mine.csv").read_text() == "precious"


def test_each_ending_gives_its_format(published):
    starts = {"a.PNG": b"\x89PNG", "a.svg": b"<?xml", "a.pdf": b"%PDF", "a.nc": b"\x89HDF"}
    published("pxy ethanol heptane --T 300 --points 11 --out " + " --out ".join(starts))
    assert {name: Path(name).read_bytes()[: len(s)] for name, s in starts.items()} == starts
    assert b"/Type3" not in Path("a.pdf").read_bytes()


def test_warnings_are_single_lines_and_stand_once(published):
    lines = published("pxy butanol octane --T 300 --T 310 --T 900").err.splitlines()
    assert [line[:9] for line in lines] == ["warning: "] * 2
    assert "neutral" in lines[0] and "900 K" in lines[1]


def test_a_bare_number_that_looks_like_another_unit_is_questioned(published):
    assert "taken as 101.325 Pa" in published("txy ethanol heptane --P 101.325").err
    assert published("txy ethanol heptane --P '101.325 Pa'").err == ""


def test_units_and_ranges():
    assert values_of(["0 degC:50 °C:3", "298.15", "212 degF"], "T") == [
        273.15,
        298.15,
        323.15,
        373.15,
    ]
    assert values_of(["1 atm", "2bar"], "P") == [101325, 2e5]
    assert values_of(["1:0:11"], "x1")[::3] == [1, 0.7, 0.4, 0.1]


def test_a_saved_file_serves_either_order_and_takes_overrides(run):
    mixture = lfas.Mixture("ethanol", "heptane", parameters="published", q12=-0.2)
    mixture.save("fit.toml")
    line = "excess n-heptane EtOH --T 300 --x1 0.25 --parameters fit.toml --out a.csv"
    assert run(f"{line} --set zeta12=1.01,ideal_gas_limit=on").code == 0
    expected = mixture.replace(zeta12=1.01).excess_enthalpy(300, 101325, 0.75)
    assert pd.read_csv("a.csv", comment="#")["HE/(J/mol)"][0] == pytest.approx(expected)
    assert "zeta12=1.01," in Path("a.csv").read_text() and "fit.toml" in Path("a.csv").read_text()
    assert "is for ethanol + heptane" in run("pxy ethanol hexane --T 300 --parameters fit.toml").err
    assert "is for the model lfas" in run(f"{line} --model srk").err


def test_text_stays_text(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "10")
    print_table(["[bold]name", "x"], [["[/red] :smile:", 1234.5678], ["\x1b[2J", float("nan")]])
    shown = capsys.readouterr().out
    assert "[bold]name" in shown and "[/red] :smile:" in shown and "1234.57" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    "line",
    [
        f"pxy {PAIR} --T 333.15 --points 11",
        "list ethanol heptane",
        "reproduce panayiotou --only table5",
        "data {heats}",
        "compare {heats}",
        "fit {heats} --vary zeta12",
    ],
)
def test_a_workbook_and_latex_wherever_there_is_csv(run, line):
    line = line.format(heats=shlex.quote(str(lfas.sample_path("heats.csv"))))
    assert run(f"{line} --out a.csv --out a.xlsx --out a.tex").code == 0
    text, sheet = pd.read_csv("a.csv", comment="#"), pd.read_excel("a.xlsx", engine="openpyxl")
    for header, values in text.select_dtypes("number").items():
        assert sheet[header].tolist() == pytest.approx(values.tolist(), nan_ok=True)
    assert len(text) == len(sheet) > 0
    assert Path("a.tex").read_text(encoding="utf-8").count("$ ") >= len(text) / 3
