"""The first-order reliability method (FORM).

In standard normal space the likeliest way to fail is the failing point nearest the origin, the
design point. FORM finds it and replaces the failure surface by its tangent plane there.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_course._checks import Floats, count, positive, single
from reliab_course._errors import ConvergenceError
from reliab_course._tables import Printable, Rows
from reliab_course.reliability.limit_state import LimitState, Margin, UndefinedMarginError
from reliab_course.reliability.space import FARTHEST, Correlation, Variables

DIFFERENCE = 1e-4  # the step of the numerical gradient, in standard deviations


@dataclass(frozen=True)
class Step:
    """One point of the search: physical and standard, with g and the β of its tangent plane."""

    point: dict[str, float]
    u: dict[str, float]
    g: float
    beta: float


@dataclass(frozen=True, repr=False)
class FormResult(Printable):
    """What `form` found.

    Attributes
    ----------
    beta
        Distance from the origin to the design point; negative when the origin fails.
    pf
        Failure probability, Φ(−β).
    design_point
        The value of each variable there, in its own units.
    alpha
        Direction of the design point, u* = β α: positive for a load, negative for a resistance,
        zero for a constant. The squares add up to one.
    calls
        Number of points at which g was evaluated.
    history
        The steps of the search, each with ``point``, ``u``, ``g`` and ``beta``.
    """

    beta: float
    pf: float
    design_point: dict[str, float]
    alpha: dict[str, float]
    calls: int
    history: tuple[Step, ...]

    def _tables(self) -> list[Rows]:
        summary = [
            ("FORM", ""),
            ("Reliability index beta", f"{self.beta:.3f}"),
            ("Failure probability pf", f"{self.pf:.3g}"),
        ]
        points = [(k, f"{x:.4g}", f"{self.alpha[k]:z.3f}") for k, x in self.design_point.items()]
        return [summary, [("Variable", "Design point", "alpha"), *points]]


def form(
    g: Margin,
    variables: Variables,
    *,
    correlation: Correlation | None = None,
    tolerance: float = 1e-5,
    max_iterations: int = 200,
) -> FormResult:
    """Reliability index and design point by the first-order reliability method.

    The search is that of Hasofer and Lind, started at the medians, with each step shortened
    until it does some good. It is a local search: where g can fail in several separate ways it
    may find one that is not the nearest, so check the result with `monte_carlo`.

    Parameters
    ----------
    g
        The margin, a function of the variables by name. Failure is ``g < 0``.
    variables
        Maps each name to a frozen continuous `scipy.stats` distribution, or to a number.
    correlation
        Maps pairs of names to the correlation of the variables themselves.
    tolerance
        The search ends when its next step would be shorter than this, in standard deviations.
    max_iterations
        The most steps to take.

    Raises
    ------
    ConvergenceError
        If the search finds no design point.

    Examples
    --------
    >>> import reliab_course as rc
    >>> levels = {"crest": rc.normal(5, 0.5), "water": rc.normal(3, 1)}
    >>> result = form(lambda crest, water: crest - water, levels)
    >>> print(f"{result.beta:.3f} {result.pf:.4f} {result.design_point['water']:.2f}")
    1.789 0.0368 4.60
    """
    tolerance = single("tolerance", tolerance, positive)
    state = LimitState(g, variables, correlation)
    history: list[Step] = []

    def physical(u: Floats) -> dict[str, float]:
        return {name: float(x[0]) for name, x in state.space.physical(u[None]).items()}

    def give_up(reason: str) -> ConvergenceError:
        advice = "Check that g can be both positive and negative, or use monte_carlo."
        return ConvergenceError(f"FORM found no design point: {reason}. {advice}", history)

    u = np.zeros(state.space.dimension)
    for _ in range(count("max_iterations", max_iterations)):
        value, gradient = linearise(state, u)
        slope = float(np.linalg.norm(gradient))
        if not 0 < slope < np.inf:
            raise give_up(f"g is flat or infinite at {physical(u)}")
        alpha = -gradient / slope
        beta = float(alpha @ u + value / slope)  # signed distance to the tangent plane
        history.append(Step(physical(u), state.space.by_name(u), value, beta))
        target = beta * alpha
        if np.linalg.norm(target - u) < tolerance:
            if np.sign(history[0].g) * beta < -tolerance:
                raise give_up("the search ended on the far side of a region of failure or safety")
            pf = float(special.ndtr(-beta))
            shares = state.space.by_name(alpha)
            return FormResult(beta, pf, physical(target), shares, state.calls, tuple(history))
        nearer = step_towards(target, state, u, value, slope)
        if nearer is None:
            raise give_up(f"no step improves on {physical(u)}, where g is {value:.3g}")
        u = nearer
    raise give_up(f"the search had not settled after {max_iterations} steps")


def linearise(state: LimitState, u: Floats) -> tuple[float, Floats]:
    """g at u and its gradient by central differences, from one vectorised call."""
    nudges = DIFFERENCE * np.eye(len(u))
    values = state(np.vstack([u, u + nudges, u - nudges]))
    if not np.isfinite(values).all():
        return float(values[0]), np.full(len(u), np.inf)
    above, below = values[1:].reshape(2, -1)
    return float(values[0]), (above - below) / (2 * DIFFERENCE)


def step_towards(
    target: Floats, state: LimitState, u: Floats, value: float, slope: float
) -> Floats | None:
    """Go to the target, or half as far, and so on, until the new point is a better one.

    A point is better for being nearer both the origin and the failure surface. Full steps can
    circle a curved surface for ever.
    """
    direction = target - u
    weight = 2 * max(np.linalg.norm(u), np.linalg.norm(target)) / slope
    merit = u @ u / 2 + weight * abs(value)
    promised = u @ direction - weight * abs(value)  # the rate at which merit falls at first
    longest = min(1.0, FARTHEST / float(np.linalg.norm(direction)))
    for length in longest * 0.5 ** np.arange(30):
        trial = u + length * direction
        if np.linalg.norm(trial) > FARTHEST:
            continue
        try:
            trial_merit = trial @ trial / 2 + weight * abs(state(trial[None])[0])
        except UndefinedMarginError:  # overshot into values for which g has no meaning
            continue
        if trial_merit < merit + 0.2 * length * promised:
            return np.asarray(trial)
    return None
