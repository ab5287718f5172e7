"""Importance sampling: draw where the failures are, and weight each sample to undo the favour."""

import numpy as np
from scipy import special
from scipy.spatial.distance import cdist

from reliab_course._checks import Floats, count
from reliab_course.reliability.blocks import blocks
from reliab_course.reliability.first_order import FormResult, analyse
from reliab_course.reliability.limit_state import LimitState, Margin
from reliab_course.reliability.results import announced
from reliab_course.reliability.simulation import SimulationResult, counted
from reliab_course.reliability.space import Correlation, Variables

FEWEST = 20  # if fewer samples than this carry the estimate, its standard error is itself a guess


def importance_sampling(
    g: Margin,
    variables: Variables,
    *,
    n: int,
    rng: int | np.random.Generator | None = None,
    correlation: Correlation | None = None,
    progress: bool = True,
) -> SimulationResult:
    """Failure probability from n samples crowded round the design points that FORM finds.

    A few thousand samples usually give a standard error of a few per cent, however small pf is.
    A region of failure that FORM did not find will probably be missed here too, and the standard
    error cannot show that. The arguments are those of `monte_carlo`.

    Raises
    ------
    ConvergenceError
        If FORM finds no design point. `subset_simulation` needs none.

    Warns
    -----
    ReliabilityWarning
        If a handful of samples carry the whole estimate.

    Examples
    --------
    >>> import reliab_course as rc
    >>> result = importance_sampling(lambda x: 6 - x, {"x": rc.normal(0, 1)}, n=10**5, rng=1)
    >>> print(f"{result.pf * 1e9:.1f} in a billion")
    1.0 in a billion
    """
    n, generator = count("n", n, least=2), np.random.default_rng(rng)
    state = LimitState(g, variables, correlation)
    centres, widths, shares = mixture(analyse(state), list(state.space.laws))
    dimension = state.space.dimension
    # Weights are held in units of the nearest centre's, or their squares could underflow.
    log_unit = -(centres[1] @ centres[1]) / 2
    sums, squares = np.zeros(2), np.zeros(2)  # of the weights: of failed samples, and of safe ones
    for size in blocks(n, max(centres.shape), progress):
        part = generator.choice(len(centres), size, p=shares)
        u = centres[part] + widths[part, None] * generator.standard_normal((size, dimension))
        # The logarithm of the density that was sampled over the true one.
        parts = -cdist(u, centres, "sqeuclidean") / (2 * widths**2) - dimension * np.log(widths)
        favour = special.logsumexp(parts, axis=1, b=shares) + (u**2).sum(axis=1) / 2
        failed = state(u) < 0
        for side, chosen in enumerate((failed, ~failed)):
            weights = np.exp(np.minimum(-favour[chosen] - log_unit, 300))
            sums[side] += weights.sum()
            squares[side] += weights @ weights

    # Whichever outcome is the rarer is measured the better; the other is one minus it.
    side = int(sums[1] < sums[0])
    rare = float(sums[side] / n * np.exp(log_unit))
    doubts: tuple[str, ...] = ()
    if sums[side] == 0:
        # No weight can exceed 1 / share of the unshifted samples, and that gives a bound.
        nothing = counted("", 0, n)
        error, ends = nothing.standard_error / shares[0], [0, nothing.interval[1] / shares[0]]
    else:
        effective = sums[side] ** 2 / squares[side]
        relative = np.sqrt(max(1 / effective - 1 / n, 0) * n / (n - 1))
        error, ends = rare * relative, list(rare * np.exp([-1.96 * relative, 1.96 * relative]))
        if effective < FEWEST:
            doubts = (
                f"The estimate rests on about {effective:.0f} samples, so its standard error "
                "cannot be trusted. Raise n, or check with subset_simulation.",
            )
    rare, low, high = np.minimum([rare, *ends], 1).tolist()
    result = SimulationResult(
        method="Importance sampling",
        beta=float(special.ndtri(rare) * (1 if side else -1)),
        pf=1 - rare if side else rare,
        calls=state.calls,
        warnings=doubts,
        standard_error=float(error),
        interval=(1 - high, 1 - low) if side else (low, high),
    )
    return announced(result)


def mixture(first: FormResult, names: list[str]) -> tuple[Floats, Floats, Floats]:
    """The normal clouds to sample from: the centre, width and share of each.

    One stays at the origin, which keeps every weight bounded. Each design point gets a cloud of
    the usual width, and a wider one to follow a surface that bends round the origin.
    """
    nearest = [first.beta * first.alpha[name] for name in names]
    points = np.array([nearest, *([rival.u[name] for name in names] for rival in first.rivals)])
    unshifted, ones = (0.1 if first.beta > 0 else 0.5), np.ones(len(points))
    shares = (1 - unshifted) * special.softmax(special.log_ndtr(-np.linalg.norm(points, axis=1)))
    return (
        np.vstack([np.zeros(len(names)), points, points]),
        np.r_[1, ones, (1 + 1 / np.sqrt(len(names))) * ones],
        np.r_[unshifted, 0.6 * shares, 0.4 * shares],
    )
