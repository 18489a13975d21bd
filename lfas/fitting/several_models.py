"""Several models against the same measurements, as they are or each fitted to them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd
import xarray as xr

from lfas.data.points import Points, to_dataset
from lfas.errors import InputError, listed
from lfas.fitting.comparison import compare_matched, summarize
from lfas.fitting.regression import fit
from lfas.fitting.report import sections
from lfas.fitting.report.contents import MEANING, with_totals
from lfas.fitting.report.figures import curves_of
from lfas.fitting.report.page import as_fragment
from lfas.fitting.report.sections import ReportSection, Sources
from lfas.fitting.residuals.matching import (
    Matched,
    complete_points,
    mixtures_for,
)
from lfas.fitting.residuals.observations import solved_for_temperature
from lfas.fitting.residuals.weights import one_liquid_points
from lfas.fitting.result import FitResult
from lfas.fitting.subjects import Subject
from lfas.fitting.ternaries import match_with_blends
from lfas.laboratory import ACTIVITY_MODELS
from lfas.mixture import Mixture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lfas.laboratory.activity.result import ActivityModel
    from lfas.plot.fits import Calculator

Models = Iterable[Any] | Mapping[str, Any]
_IDENTITY = ("T", "x1", "kind")  # what must agree at each point, for two models to be comparable


class Contender(NamedTuple):
    """One model's part in a comparison. Any model that can fill these fields may take part.

    Attributes
    ----------
    deviations : xarray.Dataset
        As `compare` returns them.
    origin : str
        Where its parameters come from.
    parameters : int
        How many were fitted to these data.
    curves : callable, optional
        Takes a dataset of states and "P" or "T", and returns the like of `deviations` for them.
        Without it, a figure shows the model at the measured states alone.
    result : FitResult, optional
        The fit, if there was one.
    """

    deviations: xr.Dataset
    origin: str
    parameters: int = 0
    curves: "Calculator | None" = None
    result: FitResult | None = None

    @classmethod
    def compared(cls, matched: Matched, vle: str = "auto") -> "Contender":
        """A model as it is."""
        first, origin = matched.subjects[0], f"the {matched.subjects[0].bank} bank"
        if matched.given == 1:
            origin = str(first.provenance) if isinstance(first, Mixture) else first.source
        return cls(compare_matched(matched, vle), origin, 0, curves_of(matched.subjects))

    @classmethod
    def fitted(cls, result: FitResult) -> "Contender":
        """A model after its fit."""
        values = listed([f"{name} = {value:.6g}" for name, value in result.values.items()])
        origin, curves = f"{values}. {result.ending}", curves_of(result.subjects)
        return cls(result.deviations, origin, len(result.varied), curves, result)

    @classmethod
    def of_activity_model(
        cls, model: "str | ActivityModel", points: Points, vle: str = "auto", one_liquid: Any = None
    ) -> "Contender":
        """NRTL, Wilson or UNIQUAC: fitted to these points if it is a name, and else as it is."""
        from lfas.laboratory.activity.model import activity_model

        whole = bool(one_liquid_points(points, one_liquid).any())
        if isinstance(model, str):
            model = activity_model(to_dataset(points), model, one_liquid=whole)
        values = listed([f"{name} = {value:.6g}" for name, value in model.parameters.items()])
        origin = " ".join([f"{values}, with an ideal vapour.", *model.warnings])
        deviations = model.at(points, solved_for_temperature(points, vle))
        return cls(deviations, origin, model.fitted, model.curves)


class ModelComparison:
    """The deviations of several models from the same points.

    `compare_models` and `fit_models` return one.

    Parameters
    ----------
    contenders : mapping of str to Contender
        Each model by its label. The first sets the order of the components.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
    >>> table = compare_models(["lfas", "pr"], data).summary(by=())
    >>> table["model"].tolist()
    ['lfas', 'pr', 'lfas', 'pr']
    """

    def __init__(self, contenders: Mapping[str, Contender]) -> None:
        if not contenders:
            raise InputError('Give one model or more, as in ["lfas", "pr"].')
        self.contenders: dict[str, Contender] = dict(contenders)
        self._first = next(iter(self.contenders.values())).deviations
        for label, contender in self.contenders.items():
            own = contender.deviations
            if not all(own[name].variable.equals(self._first[name].variable) for name in _IDENTITY):
                raise InputError(
                    f"{label} was compared with other points than the first model, or has its "
                    "components in another order."
                )

    @property
    def results(self) -> dict[str, FitResult]:
        """Each fitted model's FitResult, by its label."""
        return {label: own.result for label, own in self.contenders.items() if own.result}

    @property
    def deviations(self) -> xr.Dataset:
        """What `compare` gives for each model in turn, with the label `model` at each point."""
        parts = [
            own.deviations.assign_coords(model=("point", [label] * own.deviations.sizes["point"]))
            for label, own in self.contenders.items()
        ]
        shared = [name for name in parts[0] if all(name in part for part in parts)]
        return xr.concat([part[shared] for part in parts], "point", combine_attrs="drop_conflicts")

    def summary(self, by: Sequence[str] = ("system", "source")) -> pd.DataFrame:
        """Tabulate the deviations of each quantity, with the models one below another.

        Parameters
        ----------
        by : str or sequence of str
            "system", "source", both or neither.

        Returns
        -------
        pandas.DataFrame
            The table of `summarize`, with the `model` and its number of fitted `parameters`.
        """
        table = pd.concat(
            summarize(own.deviations, by).assign(model=label, parameters=own.parameters)
            for label, own in self.contenders.items()
        )
        keys = list(table.columns[: table.columns.get_loc("quantity") + 1])
        order = table.groupby(keys, sort=False).ngroup().to_numpy().argsort(kind="stable")
        columns = list(dict.fromkeys([*keys, "model", "parameters", *table]))
        return table.iloc[order][columns].reset_index(drop=True)

    def report(self) -> str:
        """That table as text, with where each model's parameters come from."""
        return sections.as_text(self._sections())

    def plot(self) -> "Figure":
        """The measurements under every model's lines, with the deviations beside them."""
        from lfas.plot.fits import comparison

        return comparison(
            {label: own.deviations for label, own in self.contenders.items()},
            {label: own.curves for label, own in self.contenders.items() if own.curves},
        )

    def _sections(self) -> list[ReportSection]:
        sources, table = Sources(self._first["source"].values), with_totals(self.summary)
        title = f"Comparison with {listed([s for s in table['system'].unique() if s != 'all'], 3)}"
        idle = ["model"] * (len(self.contenders) == 1)
        idle += ["parameters"] * (not table["parameters"].any())
        notes = [f"{label}: {own.origin}" for label, own in self.contenders.items()]
        notes += [f"{label}: {w}" for label, own in self.results.items() for w in own.warnings]
        return [
            ReportSection(title, notes=notes),
            sections.statistics("Deviations", table.drop(columns=idle), sources, MEANING),
            sources.section(),
        ]

    def _repr_html_(self) -> str:
        return as_fragment(self._sections())

    def __repr__(self) -> str:
        return f"<ModelComparison of {', '.join(self.contenders)}>"


def compare_models(models: Models, data: xr.Dataset, *, vle: str = "auto") -> ModelComparison:
    """Hold several models against the same measurements.

    Parameters
    ----------
    models : list, or dict by label
        Each is a model's name, what `compare` takes, a FitResult of these data, what
        `activity_model` returned, or a Contender.
    data : xarray.Dataset
        Measurements, as `read_data` returns them.
    vle : {"auto", "P", "T"}
        As in `compare`.

    Returns
    -------
    ModelComparison
        With `summary()`, `report()` and `plot()`.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
    >>> paper = lfas.Mixture("ethanol", "heptane", parameters="published")
    >>> compare_models({"paper": paper, "cubic": "pr"}, data)
    <ModelComparison of paper, cubic>
    """
    return _each(
        models, data, lambda own, data: Contender.compared(match_with_blends(own, data), vle), vle
    )


def fit_models(models: Models, data: xr.Dataset, **options: Any) -> ModelComparison:
    """Fit several models to the same measurements, and set them side by side.

    Parameters
    ----------
    models : list, or dict by label
        Each is a model's name, or what `fit` takes. A FitResult or a Contender joins as it is.
        "nrtl", "wilson" and "uniquac" are fitted as `activity_model` does by default; any
        `one_liquid` keeps them whole too.
    data : xarray.Dataset
        Measurements, as `read_data` returns them.
    **options
        Keywords of `fit`, for every equation of state. Each varies what the data determine; to
        choose for one, fit it yourself and pass its result.

    Returns
    -------
    ModelComparison
        Its `results` are the fits, and its tables give each model's number of parameters.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
    >>> fits = fit_models(["lfas", "pr"], data)
    >>> fits.results["lfas"].objective < fits.results["pr"].objective
    True
    """

    def enter(subjects: list[Subject], data: xr.Dataset) -> Contender:
        return Contender.fitted(fit(subjects, data, **options))

    return _each(models, data, enter, options.get("vle", "auto"), True, options.get("one_liquid"))


def unique_label(label: str, taken: Iterable[str]) -> str:
    """Return the label, with a number after it if it is taken."""
    count = sum(other.split(" (")[0] == label for other in taken)
    return f"{label} ({count + 1})" if count else label


def _each(
    models: Models,
    data: xr.Dataset,
    enter: Callable[[list[Subject], xr.Dataset], Contender],
    vle: str,
    fits: bool = False,
    one_liquid: Any = None,
) -> ModelComparison:
    if isinstance(models, str | xr.Dataset) or not isinstance(models, Iterable):
        raise InputError('The first argument lists the models, as in ["lfas", "pr"].')
    pairs = models.items() if isinstance(models, Mapping) else (("", model) for model in models)
    contenders: dict[str, Any] = {}
    for label, model in pairs:
        if name := _activity_name(model):
            if isinstance(model, str) and not fits:
                raise InputError(f"{model} has no parameters until it is fitted. Use fit_models.")
            contenders[unique_label(str(label or name), contenders)] = model
            continue
        if isinstance(model, FitResult):
            model = Contender.fitted(model)
        elif not isinstance(model, Contender):
            subjects = mixtures_for(data, model) if isinstance(model, str) else model
            subjects = list(subjects) if isinstance(subjects, Iterator) else subjects
            # Later models that are given by name follow this order of the components.
            data = to_dataset(match_with_blends(subjects, data).points)
            model = enter(subjects, data)
        name = label or model.deviations.attrs.get("model", "model")
        contenders[unique_label(str(name), contenders)] = model
    # Only now is the order of the components settled.
    for label, model in contenders.items():
        if not isinstance(model, Contender):
            points = complete_points(data)
            contenders[label] = Contender.of_activity_model(model, points, vle, one_liquid)
    return ModelComparison(contenders)


def _activity_name(model: object) -> str:
    name = model if isinstance(model, str) else getattr(model, "model", "")
    return name.casefold() if str(name).casefold() in ACTIVITY_MODELS else ""
