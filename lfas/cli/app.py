"""The list of commands, and what becomes of their errors and warnings."""

import atexit
import gc
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer

from lfas.cli.commands import (
    activity,
    boiling,
    compare,
    critical,
    data,
    excess,
    fit,
    flash,
    heat,
    laboratory,
    listing,
    lle,
    reproduce,
    sle,
    ternary,
)
from lfas.cli.output.terminal import complain
from lfas.errors import InputError, LfasWarning
from lfas.version import __version__

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})

_COLLECT_AFTER = 200_000  # new objects
DIAGRAMS, MEASUREMENTS, SOURCES = "Predict", "Work with measurements", "Check the sources"

app.command("pxy", rich_help_panel=DIAGRAMS)(boiling.pxy)
app.command("txy", rich_help_panel=DIAGRAMS)(boiling.txy)
app.command("excess", rich_help_panel=DIAGRAMS)(excess.excess)
app.command("flash", rich_help_panel=DIAGRAMS)(flash.flash)
app.command("heat", rich_help_panel=DIAGRAMS)(heat.heat)
app.command("lle", rich_help_panel=DIAGRAMS)(lle.lle)
app.command("sle", rich_help_panel=DIAGRAMS)(sle.sle)
app.command("isopleth", rich_help_panel=DIAGRAMS)(boiling.isopleth)
app.command("critical", rich_help_panel=DIAGRAMS)(critical.critical)
app.command("projection", rich_help_panel=DIAGRAMS)(critical.projection)
app.command("ternary", rich_help_panel=DIAGRAMS)(ternary.ternary)
app.command("data", rich_help_panel=MEASUREMENTS)(data.data)
app.command("compare", rich_help_panel=MEASUREMENTS)(compare.compare)
app.command("fit", rich_help_panel=MEASUREMENTS)(fit.fit)
app.command("redlich-kister", rich_help_panel=MEASUREMENTS)(laboratory.redlich_kister)
app.command("gamma", rich_help_panel=MEASUREMENTS)(laboratory.gamma)
app.command("consistency", rich_help_panel=MEASUREMENTS)(laboratory.consistency)
app.command("activity", rich_help_panel=MEASUREMENTS)(activity.activity)
app.command("list", rich_help_panel=SOURCES)(listing.list_parameters)
app.command("reproduce", rich_help_panel=SOURCES)(reproduce.reproduce)


@app.callback(invoke_without_command=True)
def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Phase equilibria and excess properties of alkanols, alkanes and solvents.

    Try: lfas pxy ethanol heptane --T "60 degC" --out pxy.png
    """
    if version or context.invoked_subcommand is None:
        typer.echo(f"lfas {__version__}" if version else context.get_help())
        raise typer.Exit


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Return 0, or 1 for wrong input or no answer, or 2 for wrong usage."""
    if arguments is None:
        # The process is ours. Searching the libraries' objects for cycles, while they load and
        # again on leaving, would take a fifth of a command's time.
        gc.set_threshold(_COLLECT_AFTER)
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every terminal has Greek letters
    try:
        with _warnings_as_lines():
            return app(arguments, prog_name="lfas", standalone_mode=False) or 0
    except Exception as error:
        if os.environ.get("LFAS_TRACEBACK"):
            raise
        complain("error", _as_options(_explained(error)))
        return getattr(error, "exit_code", 1)


def _explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    # Typer's usage errors have no public class, and their home differs between its versions.
    if hasattr(error, "format_message"):
        context = getattr(error, "ctx", None)
        message = error.format_message()
        stop = "" if message.endswith((".", "?")) else "."
        return f"{message}{stop} See `{context.command_path if context else 'lfas'} --help`."
    if isinstance(error, OSError):
        return f"{error.filename or 'Input or output failed'}: {error.strerror or error}."
    return (
        f"Unexpected {type(error).__name__}: {error}. This is a fault in lfas; "
        "set LFAS_TRACEBACK=1 to see where."
    )


def _as_options(message: str) -> str:
    """Turn advice that names a Python keyword into advice that names an option."""
    message = re.sub(r"\b(model|parameters)='([\w-]+)'", r"--\1 \2", message)
    message = re.sub(r"(?<![\w'])(T_min|P_max)\b", lambda m: f"--{m[1].replace('_', '-')}", message)
    return message.replace("pass stable=False", "pass --metastable").replace(
        "one_liquid=True prevents", "--one-liquid prevents"
    )


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    seen = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in seen:
            seen.add(str(message))
            complain("warning", _as_options(str(message)))

    with warnings.catch_warnings():
        warnings.simplefilter("always", LfasWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        yield
