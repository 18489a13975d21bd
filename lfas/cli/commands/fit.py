"""`lfas fit`: parameters from measurements."""

import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Annotated, Any

import typer

from lfas.cli.options import reading
from lfas.cli.options.assignments import assignments_in, unreadable
from lfas.cli.options.common import Parameters, Settings, option
from lfas.cli.options.subjects import (
    Models,
    System,
    Vle,
    activity_models_in,
    each_model,
    measurements,
)
from lfas.cli.output.files import (
    FIGURES,
    SHEETS,
    TABLES,
    Outputs,
    Writer,
    figure_writer,
    write_together,
)
from lfas.cli.output.tabulate import write_netcdf
from lfas.errors import InputError
from lfas.export import write_table

_WHAT, _WEIGHTS, _UNCERTAINTY = "What to vary", "Weights", "Uncertainty"


def _flag(name: str, text: str, panel: str) -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel)


Texts = list[str] | None
Varied = Annotated[
    Texts,
    option(
        "--vary",
        "NAMES",
        "As zeta12,q12. Each may have =START, =MIN:MAX, =shared or =EXPRESSION. "
        "Default: what the data can determine.",
        _WHAT,
    ),
]
Slopes = Annotated[bool, _flag("--slopes", "Let them change linearly with temperature.", _WHAT)]
Staged = Annotated[bool, _flag("--staged", "zeta12 to HE, xi12 to VE, q12 to VLE.", _WHAT)]
Weights = Annotated[
    Texts,
    option("--weight", "NAME=FACTOR", "For a kind, a quantity or a source, as he=2.", _WEIGHTS),
]
Sigmas = Annotated[
    Texts,
    option("--sigma", "NAME=VALUE", "An uncertainty in SI units, as HE=10 or P=0.2%.", _WEIGHTS),
]
Loss = Annotated[str, option("--loss", "NAME", "linear, soft_l1, huber or cauchy.", _WEIGHTS)]
LossScale = Annotated[
    float, option("--loss-scale", "SIGMAS", "Where a robust loss sets in.", _WEIGHTS)
]
OneLiquid = Annotated[
    Texts,
    option("--one-liquid", "NAME", "A kind or a source whose liquids did not split.", _WEIGHTS),
]
Densities = Annotated[
    str,
    option("--densities", "WAY", "Fit them as they are (absolute) or as VE (excess).", _WEIGHTS),
]
Profile = Annotated[bool, _flag("--profile", "Add profile intervals.", _UNCERTAINTY)]
Bootstrap = Annotated[
    int, option("--bootstrap", "N", "Add intervals from N replicates.", _UNCERTAINTY)
]
Seed = Annotated[int, option("--seed", "N", "Of the bootstrap.", _UNCERTAINTY)]
CrossValidate = Annotated[
    bool, _flag("--cross-validate", "Refit without each source in turn.", _UNCERTAINTY)
]
Jobs = Annotated[
    int,
    typer.Option(
        "--jobs",
        metavar="N",
        min=1,
        max=256,
        help="Processes for these.",
        rich_help_panel=_UNCERTAINTY,
    ),
]
Method = Annotated[
    str, option("--method", "NAME", "One of lmfit's, as nelder or differential_evolution.")
]
MaxEvaluations = Annotated[int, option("--max-evaluations", "N", "Give up after so many.")]
Out = Annotated[
    list[Path] | None,
    option(
        "--out",
        "FILE",
        "Write parameters (.toml), a report (.html), deviations (.csv, .xlsx, .tex, .nc) or a "
        "figure (.png, .svg, .pdf). May be repeated.",
    ),
]


def fit(
    context: typer.Context,
    files: reading.Files,
    out: Out = None,
    system: System = None,
    vle: Vle = "auto",
    method: Method = "least_squares",
    max_evaluations: MaxEvaluations = 300,
    vary: Varied = None,
    slopes: Slopes = False,
    staged: Staged = False,
    weight: Weights = None,
    sigma: Sigmas = None,
    loss: Loss = "linear",
    loss_scale: LossScale = 1.0,
    one_liquid: OneLiquid = None,
    densities: Densities = "auto",
    profile: Profile = False,
    bootstrap: Bootstrap = 0,
    seed: Seed = 0,
    cross_validate: CrossValidate = False,
    jobs: Jobs = 1,
    model: Models = None,
    parameters: Parameters = None,
    settings: Settings = None,
    components: reading.Components = None,
    T: reading.Temperature = None,
    P: reading.Pressure = None,
    units: reading.Units = None,
    columns: reading.Columns = None,
    sheet: reading.Sheet = None,
) -> None:
    """Fit parameters to measurements, and say how well they are determined.

    Several models are each fitted, and then compared; --vary, --parameters and --set apply to the
    first. --model may name nrtl, wilson and uniquac too. A fit that fails writes no file, and
    exits with 1.
    """
    endings, inputs = (".toml", ".html", *TABLES, *FIGURES), [*files, parameters]
    outputs = Outputs(out, endings, inputs)
    from lfas.fitting import Contender, ModelComparison
    from lfas.fitting.optimize.minimize import Search
    from lfas.fitting.preparation import FitOptions
    from lfas.fitting.regression import regress
    from lfas.fitting.residuals.kinds import QUANTITIES

    how = {"T": T, "P": P, "units": units, "columns": columns, "sheet": sheet}
    points = measurements(files, system, parameters, components, **how)
    models = dict(each_model(points, model, parameters, settings))
    if not models:
        raise InputError(
            f"Fit {model} alone with `lfas activity`, or beside LFAS with --model lfas,{model}."
        )
    if "vle" in points["kind"]:
        from lfas.laboratory.consistency import warn_of_failed_sets

        warn_of_failed_sets(points)
    own_files = {label: _own_files(outputs.paths, label, models) for label in models}
    Outputs([path for own in own_files.values() for path in own], endings, inputs)
    options = FitOptions(
        vary=None if vary is None else _varied(vary),
        slopes=slopes,
        staged=staged,
        weights=_numbers(weight, "--weight"),
        sigma=_numbers(sigma, "--sigma", [name for name, q in QUANTITIES.items() if q.relative]),
        loss=loss,
        loss_scale=loss_scale,
        one_liquid=one_liquid,
        vle=vle,
        densities=densities,
    )
    results, writers = {}, dict[Path, Writer]()
    for label, matched in models.items():
        results[label] = result = regress(matched, options, Search(max_evaluations, method=method))
        options = options._replace(vary=None, staged=False)
        if not result.success:
            print(result.report())
            raise InputError(result.ending.replace("max_evaluations", "--max-evaluations"))
        further = {}
        with _pool(jobs) as executor:
            if cross_validate:
                further["cross_validation"] = result.cross_validate(executor=executor)
            if profile:
                further["profile"] = result.profile(executor=executor)
            if bootstrap:
                further["bootstrap"] = result.bootstrap(bootstrap, seed, executor=executor)
        print(result.report(**further), end="\n" if len(models) == 1 else "\n\n")
        draw = cache(result.plot)
        page = partial(_write_page, result, draw, command=_command(context), **further)
        for path, at in own_files[label].items():
            writers[path] = page if at is None else result.subjects[at].save

    shown: Any = result
    if len(results) > 1 or activity_models_in(model):
        contenders = {label: Contender.fitted(own) for label, own in results.items()}
        for name in activity_models_in(model):
            contenders[name.casefold()] = Contender.of_activity_model(
                name, matched.points, vle, one_liquid
            )
        shown = ModelComparison(contenders)
        draw = shown.plot
        print(shown.report())
    shared: dict[str, Writer] = {
        **dict.fromkeys(SHEETS, partial(write_table, shown.deviations)),
        ".nc": partial(write_netcdf, shown.deviations),
        **dict.fromkeys(FIGURES, figure_writer(draw)),
    }
    writers |= {
        p: shared[p.suffix.casefold()] for p in outputs.paths if p.suffix.casefold() in shared
    }
    write_together(writers)


def _write_page(result: Any, draw: Callable[[], Any], path: Path, **more: Any) -> None:
    """The report of one system has the figure that is written beside it, so that is drawn once."""
    result.write_report(path, figure=draw() if len(result.subjects) == 1 else None, **more)


def _varied(texts: Sequence[str]) -> dict[str, Any]:
    def meaning(name: str, text: str) -> Any:
        try:
            numbers = [float(part) if part.strip() else None for part in text.split(":")]
        except ValueError:
            if ":" not in text:
                return text
            raise InputError(f"Cannot read the bounds of {name}. Write {name}=MIN:MAX.") from None
        return numbers[0] if len(numbers) == 1 else tuple(numbers)

    texts = [text.replace("−", "-") for text in texts]
    return {
        name: meaning(name, v) for name, v in assignments_in(texts, "--vary", "", lone_names=True)
    }


def _numbers(
    texts: Sequence[str] | None, flag: str, relative: Sequence[str] = ()
) -> dict[str, float]:
    """Read NAME=NUMBER pairs. Only the `relative` names take a percentage, if any are given."""
    numbers, advice = {}, "NAME=NUMBER, as HE=2"
    for name, value in assignments_in(texts, flag, advice):
        try:
            numbers[name] = float(value.rstrip(" %")) / (100 if "%" in value else 1)
        except ValueError:
            raise unreadable(flag, f"{name}={value}", advice) from None
        if relative and "%" in value and name not in relative:
            raise InputError(
                f"{flag} takes a percentage only for {', '.join(relative)}. "
                f"Give a plain number in SI units for {name!r}."
            )
    return numbers


@contextmanager
def _pool(jobs: int) -> Iterator[Any]:
    if jobs == 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        yield pool


def _command(context: typer.Context) -> str:
    """The command line that would repeat this run."""
    words = ["lfas", "fit", *map(str, context.params["files"])]
    for parameter in context.command.params:
        value = context.params.get(parameter.name or "")
        if parameter.name == "files" or value in (None, (), [], parameter.default):
            continue
        for item in value if isinstance(value, list | tuple) else [value]:
            words += parameter.opts[:1] if item is True else [parameter.opts[0], str(item)]
    return shlex.join(words)


def _own_files(
    paths: Sequence[Path], model: str, models: Mapping[str, Any]
) -> dict[Path, int | None]:
    """One model's reports, and its parameter files with the number of the subject that each holds.

    Of several models and systems, fit.toml becomes fit_pr_ethanol_hexane.toml and so on.
    """
    from lfas.fitting.subjects import fluids_of
    from lfas.fitting.variables.naming import label

    subjects, found = models[model].subjects[: models[model].given], dict[Path, int | None]()
    for path in paths:
        stem = "_".join([path.stem, *re.findall(r"\w+", model) * (len(models) > 1)])
        if path.suffix.casefold() == ".html":
            found[path.with_stem(stem)] = None
        elif path.suffix.casefold() == ".toml":
            for at, subject in enumerate(subjects):
                system = f"_{label(fluids_of(subject))}" * (len(subjects) > 1)
                found[path.with_stem(stem + system)] = at
    return found
