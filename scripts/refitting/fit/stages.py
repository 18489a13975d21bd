"""The fits: the pure fluids, then everything at once, then each measured pair's correction."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from refitting.fit.objective import ROWS, equimolar_block, held_gaps, mixture_blocks, pure_blocks
from refitting.fit.optimizer import Problem, minimize
from refitting.fit.potential import CONTACT, T0, model_parameters
from refitting.fit.residuals import Block
from refitting.fit.unknowns import Unknowns
from refitting.fluids import FLUIDS, PAIRS, Pair, Parameters, associates, is_solvent, kin
from refitting.measurements import SYSTEM
from refitting.pure_fluids import saturated

FOLDS = 5
_BRANCHED = "2,2,4-trimethylpentane"
_PURE_STEPS, _JOINT_STEPS, _CORRECTING_STEPS = 3, 40, 16
# How far a pair may leave each trend in the end, by the kinds of data that it has.
CORRECTIONS = {
    "gibbs": {"vle": 0.012, "lle": 0.012, "gamma_inf": 0.005},
    "heat": {"he": 0.015, "vle": 0.012, "lle": 0.015},
    "capacity": {"he": 0.03},
    "bulk": {"ve": 0.003},
    "swelling": {"ve": 0.012},
    "surface_ratio": {"vle": 0.3, "lle": 0.3, "he": 0.15, "ve": 0.1, "gamma_inf": 0.1},
}


def _parameters(table: np.ndarray) -> Parameters:
    return {pair: model_parameters(table[ROWS[pair]]) for pair in PAIRS}


def fit_trends(
    mixtures: pd.DataFrame, liquids: pd.DataFrame, without: Collection[str] = ()
) -> tuple[Unknowns, np.ndarray]:
    """Fit pure constants, bonds, series and trends at once. Each call starts afresh.

    The terms named in `without` keep their neutral values.
    """
    unknowns, pure = Unknowns(without), pure_blocks(liquids)
    # Run to its end, a fit of the pure fluids alone drifts off along what only mixtures can see.
    values = minimize(Problem(unknowns, pure), np.zeros(unknowns.size), _PURE_STEPS)
    return unknowns, minimize(
        Problem(unknowns, pure + mixture_blocks(mixtures)), values, _JOINT_STEPS
    )


def corrected(unknowns: Unknowns, values: np.ndarray, mixtures: pd.DataFrame) -> Parameters:
    """Let each measured pair leave the trends, in what its own data can see."""
    widths = unknowns.own_widths.copy()
    for pair, kinds in mixtures.groupby(SYSTEM).kind:
        for quantity, by_kind in CORRECTIONS.items():
            if allowed := [by_kind[kind] for kind in set(kinds) if kind in by_kind]:
                widths[ROWS[pair], CONTACT.index(quantity)] = max(allowed)
    held, own = unknowns.corrections(values, widths)
    blocks = [*mixture_blocks(mixtures, detail=4), held_gaps(mixtures, held.table(own))]
    own = minimize(Problem(held, blocks), own, _CORRECTING_STEPS)
    return _parameters(_with_two_solvents(*_with_branched_alkane(held, own, mixtures)))


def _equimolar(held: Unknowns, own: np.ndarray) -> dict[frozenset[str], np.ndarray]:
    """Each pair's G^E, H^E and V^E."""
    excess = equimolar_block(PAIRS).deviations(held.table(own)).reshape(3, -1).T
    return dict(zip(map(frozenset, PAIRS), excess, strict=True))


def _moved(
    held: Unknowns, own: np.ndarray, targets: dict[Pair, np.ndarray], *blocks: Block
) -> tuple[Unknowns, np.ndarray]:
    """Bring these pairs to their equimolar targets, as far as the `blocks` allow."""
    rows, widths = [ROWS[pair] for pair in targets], held.own_widths.copy()
    widths[np.ix_(rows, [CONTACT.index(name) for name in ("gibbs", "heat", "bulk")])] = 1.0
    free, start = held.corrections(own, widths)
    block = equimolar_block(list(targets), np.transpose(list(targets.values())))
    found = minimize(Problem(free, [block, *blocks]), start, _CORRECTING_STEPS)
    free.split(start)[1][rows] = free.split(found)[1][rows]  # the others' priors pulled too
    return free, start


def _with_branched_alkane(
    held: Unknowns, own: np.ndarray, mixtures: pd.DataFrame
) -> tuple[Unknowns, np.ndarray]:
    """Give isooctane the H^E of its kin with each n-alkane.

    None was measured, and the groups would take hundreds of J/mol from its mixtures with alkanols.
    """
    known, targets = _equimolar(held, own), {}
    for pair in (pair for pair in PAIRS if _BRANCHED in pair):
        (other,) = set(pair) - {_BRANCHED}
        if FLUIDS[other].family == "alkane" and not is_solvent(other):
            GE, _, VE = known[frozenset(pair)]
            HE = known.get(frozenset([kin(_BRANCHED), other]), np.zeros(3))[1]
            targets[pair] = np.array([GE, HE, VE])
    measured = mixtures[[pair in targets for pair in mixtures[SYSTEM].itertuples(index=False)]]
    return _moved(held, own, targets, *mixture_blocks(measured, detail=4))


def _with_two_solvents(held: Unknowns, own: np.ndarray) -> np.ndarray:
    """The table, with the equimolar G^E, H^E and V^E of two solvents set by analogy.

    No such pair was measured. Where one of them has a kin in either series, it mixes as the kin
    does. Two active fluids follow Hildebrand's rule, with the polarity that each shows in heptane.
    """
    known = _equimolar(held, own)

    def size(*names: str) -> float:
        return 1 / sum(1 / saturated(name).liquid_volume(T0) for name in names)

    def polarity(name: str) -> np.ndarray:
        return np.sqrt(known[frozenset([name, "heptane"])][:2].clip(0) / size(name, "heptane"))

    def by_analogy(first: str, second: str) -> np.ndarray:
        for one, other in sorted(
            [(second, first), (first, second)], key=lambda p: associates(p[0])
        ):
            if kin(one):
                return known[frozenset([kin(one), other])]
        return np.append((polarity(first) - polarity(second)) ** 2 * size(first, second), 0.0)

    targets = {pair: by_analogy(*pair) for pair in PAIRS if all(map(is_solvent, pair))}
    free, own = _moved(held, own, targets)
    return free.table(own)


def fold_of(pair: Pair) -> int:
    """Neighbours along either series fall into different folds."""
    first, second = map(list(FLUIDS).index, pair)
    return (2 * first + second) % FOLDS


def left_out(
    mixtures: pd.DataFrame, liquids: pd.DataFrame, without: Collection[str] = ()
) -> Parameters:
    """Each pair as predicted by a fit that saw no file of it, nor of the rest of its fold."""

    def outside(table: pd.DataFrame, fold: int) -> pd.DataFrame:
        return table[[fold_of(pair) != fold for pair in table[SYSTEM].itertuples(index=False)]]

    predicted = {}
    for fold in range(FOLDS):
        unknowns, values = fit_trends(outside(mixtures, fold), outside(liquids, fold), without)
        found = _parameters(unknowns.table(values))
        predicted |= {pair: found[pair] for pair in PAIRS if fold_of(pair) == fold}
    return predicted
