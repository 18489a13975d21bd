"""Flash seeded random states of blends, and hold each against brute force.

python validation/check_blends.py [--bank published] [--ternary 20000] [--many 5000] [--seed 0]

A ternary's flash is held against the convex hull of G over a grid of compositions. That of five to
ten components is held against the tangent plane at thousands of random compositions. Both use the
model's function and no solver; the solvers only help to choose hard states.
"""

import argparse
import sys
import warnings
from collections.abc import Iterator

import numpy as np
from brute_force import TOLERANCE, density_minima
from check_flash import Tally, nudge
from scipy.spatial import ConvexHull
from scipy.special import logsumexp, softmax, xlogy

import lfas
from lfas.blend import Blend
from lfas.equilibria.bubble_dew import direct_boundary
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import LN_T
from lfas.parameters.registry import BANKS, default_bank
from lfas.properties.density import LIQUID
from lfas.status import TOO_MANY_PHASES

FEEDS = 50  # at each T and P
# Names, and the range of T in which they split into liquids or come near a critical point.
TERNARIES = [
    (("methanol", "ethanol", "hexane"), 230, 310),
    (("methanol", "hexane", "heptane"), 250, 340),
    (("methanol", "butanol", "decane"), 270, 380),
    (("ethanol", "hexane", "heptane"), 300, 560),
    (("dodecane", "methanol", "pentane"), 280, 500),
    (("propane", "decanol", "methanol"), 300, 450),
]
WITH_SOLVENTS = [
    (("methanol", "toluene", "dodecane"), 270, 370),
    (("methanol", "acetone", "hexadecane"), 250, 350),
]
CUBIC_TERNARIES = [
    (("methane", "carbon dioxide", "hexadecane"), 250, 330),
    (("nitrogen", "methane", "ethane"), 110, 200),
    (("water", "hexane", "propane"), 300, 520),
    (("ethane", "propane", "eicosane"), 290, 380),
]
K12 = {"carbon dioxide": 0.1, "nitrogen": 0.05, "water": 0.3}
MANY = ["methanol", "hexane", "ethanol", "propane", "decane", "butanol", "dodecane", "pentane"]
MANY += ["octanol", "octane"]
MANY_CUBIC = ["methane", "decane", "carbon dioxide", "propane", "water", "nitrogen", "hexadecane"]
MANY_CUBIC += ["ethane", "benzene", "butane"]


def cubic_blend(names) -> Blend:
    pairs = [
        lfas.Mixture(a, b, model="pr", k12=max(K12.get(a, 0.0), K12.get(b, 0.0)))
        for i, a in enumerate(names)
        for b in names[i + 1 :]
    ]
    return Blend(*names, pairs=pairs)


def minima(system: System, T: float, P: float, grid: Floats) -> tuple[Floats, ...]:
    """x, G/nRT, the molar volume and μ/RT − ln x of each density minimum at these columns."""
    x, u = density_minima(system, T, P, grid)
    by_fractions = [(f"x{number}",) for number in range(1, system.count)]
    g, g_p, *others = system.derivatives(["", "p", *by_fractions], T, P, x, u)
    slopes = np.vstack([others, 0 * g])
    mu = g + slopes - (x * slopes).sum(axis=0)
    return x, g + xlogy(x, x).sum(axis=0), g_p * system.gas_constant * T / P, mu


class Surface:
    """G over a grid of compositions, and over the valleys of its distance from some tangents.

    A grid alone misses a narrow valley. So for the tangent at each of the `touching` compositions,
    the most promising points of the grid, and some others, take steps of successive substitution.
    """

    def __init__(self, blend: Blend, T: float, P: float, grid: Floats, touching: Floats) -> None:
        system, rng = blend.system, np.random.default_rng(0)
        parts = [minima(system, T, P, np.hstack([touching, grid]))]
        x, G, _, mu = parts[0]
        own = [np.where((x == at[:, None]).all(axis=0), G, np.inf).argmin() for at in touching.T]
        with np.errstate(divide="ignore"):
            planes = (mu[:, own] + np.log(touching))[:, :, None]
        for promising, others in ((8, 8), (4, 0), (2, 0)):
            ln_amounts = planes - parts[-1][3][:, None]
            best = np.argsort(-logsumexp(ln_amounts, axis=0))[:, :promising]
            chosen = np.hstack([best, rng.integers(ln_amounts.shape[2], size=(len(best), others))])
            moved = softmax(np.take_along_axis(ln_amounts, chosen[None], axis=2), axis=0)
            parts.append(minima(system, T, P, moved.reshape(system.count, -1)))
        self.x, self.G, self.volume, mu = map(np.hstack, zip(*parts, strict=True))
        with np.errstate(divide="ignore"):
            self.mu = mu + np.log(self.x)
        self.hull = None
        if system.count == 3:
            corners = np.column_stack(
                [[*self.x[0], 0.3], [*self.x[1], 0.3], [*self.G, self.G.max() + 1]]
            )
            facets = ConvexHull(corners, qhull_options="QJ").equations
            self.hull = facets[facets[:, 2] < -1e-7]

    def fault(self, z: Floats, x: Floats, fraction: Floats, volume: Floats) -> str | None:
        """Say what is wrong with these phases, a row each, as the stable state of the feed."""
        if fraction.min() < 0 or not np.allclose(fraction @ x, z, rtol=1e-8, atol=0):
            return "the amounts do not add up"
        here = (x[:, :, None] == self.x).all(axis=1)
        mismatch = np.where(here, np.abs(self.volume / volume[:, None] - 1), np.inf)
        if mismatch.min(axis=1).max() > 1e-4:
            return "a phase is not at a density minimum"
        phases = mismatch.argmin(axis=1)
        if len(set(phases)) < len(phases):
            return "two phases are the same"
        mu = self.mu[z > 0][:, phases]
        if np.ptp(mu, axis=1).max() > 1e-6:
            return "the chemical potentials differ"
        reachable = (self.x[z == 0] == 0).all(axis=0)
        if (self.G - mu[:, 0] @ self.x[z > 0])[reachable].min() < -TOLERANCE:
            return "a phase lies below the tangent plane"
        if self.hull is not None:
            first, second, up, offset = self.hull.T
            # The hull is of slightly joggled points, and steep at the edges.
            lowest = np.max(-(first * z[0] + second * z[1] + offset) / up)
            if fraction @ self.G[phases] > lowest + 100 * TOLERANCE:
                return "G lies above the convex hull"
        return None


def triangle() -> Floats:
    """A uniform grid with the edges, and one that is uniform in ln(xᵢ/xⱼ)."""
    steps = 36
    even = np.array([(i, j, steps - i - j) for i in range(steps + 1) for j in range(steps + 1 - i)])
    tails = np.linspace(-14, 14, 19)
    dilute = softmax([(a, b, 0) for a in tails for b in tails], axis=1)
    edge = softmax([(s, 0, -np.inf) for s in np.linspace(-14, 14, 41)], axis=1)
    return np.vstack([even / steps, dilute, *(np.roll(edge, k, axis=1) for k in range(3))]).T


def around(x: Floats, rng: np.random.Generator, each: int) -> Floats:
    """Compositions at many distances from these columns, and on the same faces."""
    spread = 10 ** rng.uniform(-2.5, 0.5, (each, 1, x.shape[1]))
    moved = x * np.exp(spread * rng.standard_normal((each, *x.shape)))
    return np.hstack(moved / moved.sum(axis=1, keepdims=True))


def judge(blend: Blend, T: float, P: float, feeds: Floats, rng, tally: Tally) -> None:
    result, count = blend.flash(T, P, feeds), len(feeds)
    found = np.hstack(result.x)
    found = found[:, ~np.isnan(found[0])]
    if count == 3:
        grid = [triangle(), around(found, rng, 8)]
    else:
        others = rng.permutation(found.T).T
        share = rng.uniform(size=(4, 1, found.shape[1]))
        cloud = [rng.dirichlet([weight] * count, 500).T for weight in (0.03, 0.1, 0.3, 1)]
        grid = [*cloud, around(found, rng, 16), *(share * found + (1 - share) * others)]
    truth = Surface(blend, T, P, np.hstack([found, *grid]), result.x[0][:, result.ok])
    for i, z in enumerate(feeds.T):
        case = f"{blend.names} {blend.model}, T={T!r}, P={P!r}, z={z.tolist()!r}"
        refused = result.code[i] == TOO_MANY_PHASES
        tally.states["four phases" if refused else str(result.state[i])] += 1
        if result.ok[i]:
            parts = (
                a[: len(result.state[i]), ..., i]
                for a in (result.x, result.fraction, result.molar_volume)
            )
            if fault := truth.fault(z, *parts):
                tally.wrong.append(f"{case}: {result.state[i]}, but {fault}")
        elif not refused or count == 3:
            tally.unanswered.append(case)


def random_feeds(count: int, size: int, rng: np.random.Generator) -> Floats:
    """A third of them lack a component, or have a trace of it."""
    z = rng.dirichlet([1.0] * count, size).T
    scale = np.where(rng.uniform(size=size) < 0.4, 0, 10 ** rng.uniform(-12, -2, size))
    z[rng.integers(count, size=size), np.arange(size)] *= np.where(
        rng.uniform(size=size) < 1 / 3, scale, 1
    )
    return z / z.sum(axis=0)


def shortest_tie_line(blend: Blend, T: float, P: float, z: Floats, rng) -> Floats | None:
    """Walk towards a plait or critical point by ever shorter tie lines; return its middle."""
    middle = None
    for _ in range(rng.integers(2, 14)):
        split = blend.flash(T, P, z)
        lengths = np.abs(split.x[0] - split.x[1]).max(axis=0) + np.abs(
            np.log(np.divide(*split.molar_volume[:2]))
        )
        if np.isnan(lengths).all():
            break
        best = np.nanargmin(lengths)
        middle = split.x[:2, :, best].mean(axis=0)[:, None]
        z = middle * np.exp(
            lengths[best] * 10 ** rng.uniform(-2, 0, 30) * rng.standard_normal((len(z), 30))
        )
        z /= z.sum(axis=0)
    return middle


def in_three_phases(blend: Blend, T: float, z: Floats, rng) -> tuple[float, Floats | None]:
    """A pressure at which two liquids boil, and feeds all over and beside their triangle."""
    boiling = direct_boundary(blend.system, LN_T, np.log(T), z[:, :15], LIQUID, True)
    for at in np.flatnonzero(~np.isnan(boiling.uc))[:1]:
        P = np.exp(boiling.p[at]) * (1 - 10 ** rng.uniform(-6, -0.7))
        if len((split := blend.flash(T, P, z[:, at])).state) == 3:
            shares = rng.dirichlet([0.3] * 3, FEEDS // 2)
            z[:, FEEDS // 2 :] = (shares @ split.x).T
            return P, z[:, FEEDS // 2 :]
    return np.nan, None


def states(blend: Blend, span, rng) -> Iterator[tuple[str, float, float, Floats]]:
    count = len(blend.names)
    while True:
        T, P, z = rng.uniform(*span), 10 ** rng.uniform(4, 7.3), random_feeds(count, FEEDS, rng)
        place = str(
            rng.choice(
                ["anywhere", "boiling", "plait point", "three phases"], p=[0.1, 0.2, 0.3, 0.4]
            )
        )
        focus = None
        if place == "boiling":
            P = blend.bubble_pressure(T, z[:, 0]).P * (1 + nudge(rng, 0.5))
            focus = z[:, :1]
        elif place == "plait point":
            focus = shortest_tie_line(blend, T, P, z, rng)
        elif place == "three phases":
            P, focus = in_three_phases(blend, T, z, rng)
        if np.isnan(P) or (focus is None and place != "anywhere"):
            continue
        if focus is not None:
            z[:, : FEEDS // 2] = around(focus, rng, FEEDS // 2 // focus.shape[1])
        # Some feeds lie just inside or outside the boundary that the others' phases mark.
        phases = blend.flash(T, P, z[:, -10:]).x[0]
        beside = phases + np.array([nudge(rng, 0.1) for _ in range(10)]) * (z[:, -10:] - phases)
        usable = (beside >= 0).all(axis=0)
        z[:, -20:-10][:, usable] = beside[:, usable] / beside[:, usable].sum(axis=0)
        yield place, float(T), float(P), z


def blends(bank: str, sizes) -> list[tuple[Blend, tuple[float, float]]]:
    if sizes == (3,):
        listed = TERNARIES + WITH_SOLVENTS * ("acetone" in BANKS["lfas"][bank].names())
        own = [(Blend(*names, parameters=bank), span) for names, *span in listed]
        return own + [(cubic_blend(names), span) for names, *span in CUBIC_TERNARIES]
    own = [(Blend(*MANY[:size], parameters=bank), (260, 560)) for size in sizes]
    return own + [(cubic_blend(MANY_CUBIC[:size]), (260, 560)) for size in sizes]


def check(bank: str, sizes: tuple[int, ...], count: int, seed: int) -> Tally:
    rng, tally = np.random.default_rng(seed), Tally()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.LfasWarning)
        cases = blends(bank, sizes)
        shares = np.bincount(
            np.resize(rng.permutation(len(cases)), count // FEEDS), minlength=len(cases)
        )
        for (blend, span), share in zip(cases, shares, strict=True):
            for _, (place, T, P, feeds) in zip(
                range(share), states(blend, span, rng), strict=False
            ):
                tally.places[place] += FEEDS
                judge(blend, T, P, feeds, rng, tally)
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bank", default=default_bank("lfas"))
    parser.add_argument("--ternary", type=int, default=20_000)
    parser.add_argument("--many", type=int, default=5_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    failed = False
    for sizes, count in (((3,), arguments.ternary), ((5, 7, 10), arguments.many)):
        if count:
            tally = check(arguments.bank, sizes, count, arguments.seed)
            tally.report()
            failed |= bool(tally.wrong) or len(tally.unanswered) > 10
    sys.exit(failed)


if __name__ == "__main__":
    main()
