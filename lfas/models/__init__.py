"""The models, by the names that `model=` takes."""

from collections.abc import Mapping, Sequence

from lfas.errors import unknown
from lfas.models import costas_sanctuary, cubic, lennard_jones, lfas, phc, sanchez_lacombe
from lfas.models.contract import Model

MODELS = {
    model.name: model
    for model in (
        lfas.MODEL,
        sanchez_lacombe.MODEL,
        costas_sanctuary.MODEL,
        phc.MODEL,
        cubic.RK,
        cubic.SRK,
        cubic.PR,
        lennard_jones.MODEL,
    )
}


def find_model(name: str) -> Model:
    if not isinstance(name, str) or name.casefold() not in MODELS:
        raise unknown("model", name, MODELS)
    return MODELS[name.casefold()]


def form_of(name: str, fluids: Sequence[Mapping[str, float]]) -> Model:
    """Return the form of the model that these fluids' parameters, pure and shared, call for.

    All forms of a model take the same parameters.
    """
    return lfas.form_for(fluids) if name == lfas.MODEL.name else find_model(name)
