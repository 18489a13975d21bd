"""The steps that all predicting commands share: check, calculate, print, and write."""

import inspect
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from lfas.cli.options.blends import More, Pairs, mixture_or_blend
from lfas.cli.options.common import (
    First,
    Model,
    Out,
    Parameters,
    Second,
    Settings,
    option,
)
from lfas.cli.options.quantities import values_of
from lfas.cli.output.files import FIGURES, Outputs
from lfas.cli.output.tabulate import print_dataset, write_netcdf
from lfas.cli.output.terminal import say
from lfas.errors import DataWarning, InputError, NoSolutionWarning, warn
from lfas.export.datasets import joined
from lfas.version import __version__

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

    from lfas.blend import Blend
    from lfas.mixture import Mixture

Data = Annotated[
    list[Path] | None,
    option("--data", "FILE", "Measurements to draw over the model's lines. May be repeated."),
]
AsYx = Annotated[bool, typer.Option("--yx", help="Draw y1 against x1 instead.")]
Log = Annotated[bool, typer.Option("--log", help="Draw the pressure on a logarithmic axis.")]
Points = Annotated[
    int,
    typer.Option("--points", metavar="N", min=2, max=100_000, help="Points along the curves."),
]


class Run:
    """One run of a command, for one `mixture` or `blend`. Wrong options are refused before work."""

    def __init__(
        self,
        names: Sequence[str],
        model: str | None,
        parameters: str | None,
        settings: Sequence[str] | None,
        out: Sequence[Path] | None,
        files: Sequence[Path] | None = None,
        pairs: Sequence[Path] | None = None,
    ) -> None:
        self._outputs = Outputs(out, inputs=[*(files or ()), *(pairs or ()), parameters])
        self.draws = any(path.suffix.casefold() in FIGURES for path in out or ())
        self._subject = mixture_or_blend(names, model, parameters, settings, pairs)
        self.mixture, self.blend = cast("Mixture", self._subject), cast("Blend", self._subject)
        self.names = self._subject.names
        self._files = files or ()
        self._parameters = ", ".join(
            [parameters or self._subject.bank, *(settings or ()), *map(str, pairs or ())]
        )
        self.data: xr.Dataset | None = None

    def conditions(self, texts: Sequence[str] | None, name: str, diagram: str) -> list[float]:
        """Return the values of `--T` or `--P`, or else those of the series in `--data`."""
        values = values_of(texts, name)
        self.read(**({name: values[0]} if len(values) == 1 else {}))
        if not values and self.data is not None:
            values = self._measured_series(diagram, name)
        if not values:
            example = '"25 degC"' if name == "T" else '"1 atm"'
            lacking = f" The data hold no such series at one {name}." if self._files else ""
            raise InputError(f"Give --{name}, as in --{name} {example}.{lacking}")
        return values

    def read(self, **conditions: Any) -> None:
        """Read `--data`. A file that leaves out its substances, T or P takes the command's."""
        if not self._files:
            return
        if len(self.names) > 3:
            raise InputError("--data takes measurements of two or three substances.")
        from lfas.data import excess_volumes_from_densities, read_data, select_system

        try:
            data = read_data(*self._files)
        except InputError:  # only now: a file that states other conditions would draw a warning
            data = read_data(*self._files, components=self.names, **conditions)
        self.data = select_system(excess_volumes_from_densities(data), *self.names)
        if not self.data.sizes["point"]:
            raise InputError(f"--data holds no measurement of {' + '.join(self.names)}.")
        if not self.draws:
            warn("--data shows only in a figure. Add one, as --out figure.png.", DataWarning)

    def _measured_series(self, diagram: str, name: str) -> list[float]:
        from lfas.plot.overlay import KINDS, measured_series

        assert self.data is not None
        return measured_series(self.data.isel(point=self.data["kind"].isin(KINDS[diagram])), name)

    def solve(
        self, calculate: Callable[..., "xr.Dataset"], cases: Sequence[Any], where: str = ""
    ) -> list["xr.Dataset"]:
        """Return a labelled dataset for each case that has an answer. None at all is an error.

        `where` is a format that names a case before its reasons for NaN.
        """
        if self.draws:
            from lfas.plot.series import refuse_too_many

            refuse_too_many(len(cases))
        datasets, reasons = [], []
        for case in cases:
            with warnings.catch_warnings(record=True) as caught:
                dataset = calculate(case)
            datasets += [dataset] if _has_answer(dataset) else []
            for warning in caught:
                if warning.category is NoSolutionWarning:
                    reasons.append(where.format(case) + str(warning.message))
                else:
                    warnings.warn(warning.message, stacklevel=1)
        if not datasets:
            raise InputError(" ".join(dict.fromkeys(reasons)) or "There is no answer.")
        for reason in reasons:
            warn(reason, NoSolutionWarning)
        return [dataset.assign_attrs(self._origin()) for dataset in datasets]

    def _origin(self) -> dict[str, str]:
        mixture = self._subject
        return {
            **{f"component{number}": name for number, name in enumerate(self.names, start=1)},
            "source": f"calculated by lfas {__version__}",
            "model": mixture.model,
            "parameters": self._parameters,
            "provenance": "; ".join(self._provenances()),
            "values": ", ".join(f"{name}={value!r}" for name, value in mixture.parameters.items()),
        }

    def _provenances(self) -> list[str]:
        if len(self.names) == 2:
            return [str(self.mixture.provenance)]
        return [f"{' + '.join(pair)}, {own}" for pair, own in self.blend.provenance.items()]

    def deliver(self, datasets: Sequence["xr.Dataset"], draw: Callable[[], "Figure"]) -> None:
        """Print the tables and write the files."""
        numbered = " + ".join(f"{name} ({n})" for n, name in enumerate(self.names, start=1))
        say(f"{numbered}; model {self._subject.model}, parameters {self._parameters}")
        for provenance in self._provenances():
            say(f"Binary parameters: {provenance}", indent="  ")
        for dataset in datasets:
            print_dataset(dataset, excerpt=bool(self._outputs.paths))
        self._warn_of_unused_data(datasets)
        whole = joined(datasets)
        self._outputs.write(draw, whole, nc=partial(write_netcdf, whole))

    def deliver_diagrams(self, diagrams: Sequence["xr.Dataset"], plot: str, **options: Any) -> None:
        """The same for diagrams that the function of this name in `lfas.plot` draws."""

        def draw() -> "Figure":
            import lfas.plot

            return getattr(lfas.plot, plot)(*diagrams, data=self.data, **options)

        self.deliver(diagrams, draw)

    def _warn_of_unused_data(self, diagrams: Sequence["xr.Dataset"]) -> None:
        if self.data is None or not self.draws or "diagram" not in diagrams[0].attrs:
            return
        from lfas.plot import overlay
        from lfas.plot.triangles import measured

        measured_on = overlay.measured_on if len(self.names) == 2 else measured.measured_on
        if not any(measured_on(self.data, diagram).sizes["point"] for diagram in diagrams):
            kinds, T = ", ".join(dict.fromkeys(self.data["kind"].values)), self.data["T"].values
            span = " to ".join(dict.fromkeys(f"{value:g}" for value in (T.min(), T.max())))
            warn(
                f"No point of --data lies on this diagram: it holds {kinds} at {span} K.",
                DataWarning,
            )


def predicting(
    data: bool = True, blends: bool = False
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the options that all share, in place of its first argument, a Run."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        def start(
            first: First,
            second: Second,
            more: More = None,
            files: Data = None,
            pairs: Pairs = None,
            out: Out = None,
            model: Model = None,
            parameters: Parameters = None,
            settings: Settings = None,
            **own: Any,
        ) -> None:
            names = first, second, *(more or ())
            command(Run(names, model, parameters, settings, out, files, pairs), **own)

        first, second, more, files, pairs, *shared, _ = inspect.signature(start).parameters.values()
        _, *own = inspect.signature(command).parameters.values()
        options = [
            first,
            second,
            *[more] * blends,
            *own,
            *[files] * data,
            *shared,
            *[pairs] * blends,
        ]
        options[2:] = [option.replace(kind=option.KEYWORD_ONLY) for option in options[2:]]
        vars(start)["__signature__"] = inspect.Signature(options)
        start.__annotations__ = {option.name: option.annotation for option in options}
        start.__doc__ = command.__doc__
        return start

    return decorate


def _has_answer(dataset: "xr.Dataset") -> bool:
    if "status" in dataset:
        return bool((dataset["status"] == "ok").any())
    return any(dataset.sizes.values())
