"""How the fluids of a mixture come by one set of shared parameters."""

from collections.abc import Mapping, Sequence

from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.models import find_model
from lfas.models.series import COEFFICIENTS
from lfas.parameters.registry import shared_values

CHAINS = ("E_first", "S_first", "ring_closure", "E_ring")  # what all alkanols must agree in
BOND = ("E_H", "S_H", "V_H", "S_short", "V_short")  # what each may have of its own


def with_shared_values(fluids: Sequence[Fluid], bank: str, own: Sequence[Fluid]) -> list[Fluid]:
    """Return the fluids with the bank's shared values, save what one of the `own` overrides.

    Those are the ones that the user made, the senior first. An alkanol brings its bond along, and
    keeps it beside another alkanol.
    """
    model = find_model(fluids[0].model)
    values = shared_values(model.name, bank)
    for fluid in own:
        _require_same_series(fluid, bank)
    for fluid in reversed(own):  # the senior one has the last word
        if fluid.is_alkanol:
            values |= {k: fluid.parameters[k] for k, p in model.shared.items() if not p.switch}
        values |= fluid.own_shared()
    alkanols = [fluid for fluid in fluids if fluid.parameters.get("associates")]
    return [
        fluid.with_values(values | _own_bond(fluid, values))._copy(source=fluid.source)
        if len(alkanols) > 1 and fluid in alkanols
        else fluid.with_values(values)
        for fluid in fluids
    ]


def _require_same_series(fluid: Fluid, bank: str) -> None:
    """Under another series, the same constants would be another substance."""
    theirs, ours = shared_values(fluid.model, fluid.bank), shared_values(fluid.model, bank)
    if any(theirs.get(key) != ours.get(key) for key in COEFFICIENTS):
        raise InputError(
            f"The constants of {fluid.name} go with the {fluid.bank} bank, whose pure fluids have "
            f"another form than those of {bank}. Make all the fluids with the same `parameters`."
        )


def _own_bond(alkanol: Fluid, shared: Mapping[str, float]) -> dict[str, float]:
    """The additions to the shared bond that leave this alkanol's as it was."""
    has = alkanol.parameters
    change = {key: has[key] - value for key, value in shared.items()}
    fixed = (*CHAINS, "E_H", "S_H") if shared["ring_closure"] else CHAINS
    if differing := [key for key in fixed if change[key]]:
        raise InputError(
            f"Alkanols form chains and rings together, so they must agree in {', '.join(differing)}"
            f", and {alkanol.name} does not. To change one alkanol's bond, use E_own and S_own."
        )
    return {
        f"{part}_own": has[f"{part}_own"]
        + change[f"{part}_H"]
        + change.get(f"{part}_short", 0) / has["r"]
        for part in "ESV"
    }
