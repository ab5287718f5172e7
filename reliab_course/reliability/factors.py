"""Level 1: characteristic values, and the safety factors that turn them into design values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reliab_course._checks import finite, fraction, one_of, single
from reliab_course._tables import Printable, Rows
from reliab_course.probability.distributions import Distribution, check_distribution
from reliab_course.reliability.first_order import FormResult
from reliab_course.reliability.two_variables import check_pair, load_resistance, variation


def characteristic_value(law: Distribution, role: str, *, tail: float = 0.05) -> float:
    """A cautious value: one that a ``"load"`` rarely exceeds, or a ``"resistance"`` rarely misses.

    `tail` is the probability of something worse.

    Examples
    --------
    >>> import reliab_course as rc
    >>> print(f"{characteristic_value(rc.normal(5, 0.5), 'resistance'):.2f}")
    4.18
    """
    check_distribution("law", law)
    quantile = law.isf if one_of("role", role, ("load", "resistance")) == "load" else law.ppf
    return float(quantile(single("tail", tail, fraction)))


@dataclass(frozen=True, repr=False)
class PartialFactors(Printable):
    """The factors that carry characteristic values to a design point.

    Attributes
    ----------
    characteristic, design
        The two values of each variable.
    role
        ``"load"`` or ``"resistance"``, by the sign of α; ``"neither"`` where α is zero. A strong
        correlation can reverse that sign, so check the roles.
    factors
        Loads are multiplied by their factor and resistances divided by theirs (Reeve, 2010,
        eq. 5.6). A factor below one says that the characteristic value was too cautious already.
    """

    characteristic: dict[str, float]
    design: dict[str, float]
    role: dict[str, str]
    factors: dict[str, float]

    @property
    def global_factor(self) -> float:
        """The factors' product, which is the overall factor of safety if each enters g linearly."""
        return math.prod(self.factors.values())

    def _tables(self) -> list[Rows]:
        rows = [
            (k, self.role[k], f"{self.characteristic[k]:.4g}", f"{self.design[k]:.4g}", f"{f:.3f}")
            for k, f in self.factors.items()
        ]
        header = ("Variable", "Role", "Characteristic", "Design", "Factor")
        return [[header, *rows, ("Product", "", "", "", f"{self.global_factor:.3f}")]]


def partial_factors(result: FormResult, characteristic: Mapping[str, float]) -> PartialFactors:
    """Partial safety factors from a design point (Simiu and Smith, 1984, eqs 45 to 49).

    Parameters
    ----------
    result
        From `form` or `sorm`, for a design that just reaches the target β.
    characteristic
        The value to which each factor will be applied: a mean, a nominal value or a
        `characteristic_value`.

    Examples
    --------
    >>> import reliab_course as rc
    >>> result = rc.form(lambda R, S: R - S, {"R": rc.normal(25, 3), "S": rc.normal(10, 4)})
    >>> found = partial_factors(result, {"R": 25, "S": 10})
    >>> print(f"{found.factors['R']:.3f} {found.factors['S']:.2f} {found.global_factor:.1f}")
    1.276 1.96 2.5
    """
    if not isinstance(result, FormResult):
        raise ValueError("partial_factors needs a design point: give it the result of form.")
    given, design, role, factors = {}, {}, {}, {}
    for name, value in characteristic.items():
        if name not in result.alpha:
            raise ValueError(f"{name!r} is no variable. Choose from {', '.join(result.alpha)}.")
        given[name], design[name] = single(name, value, finite), result.design_point[name]
        if given[name] * design[name] <= 0:
            raise ValueError(
                f"No factor takes {name} from {value:g} to its design value {design[name]:g}. "
                "Leave it out, and give it an allowance that is added and not multiplied."
            )
        alpha, ratio = result.alpha[name], design[name] / given[name]
        role[name] = "load" if alpha > 0 else "resistance" if alpha < 0 else "neither"
        factors[name] = ratio if alpha > 0 else 1 / ratio if alpha < 0 else 1.0
    return PartialFactors(given, design, role, factors)


@dataclass(frozen=True, repr=False)
class LoadResistanceFactors(Printable):
    """Factors that both multiply a mean, for the check φ × mean resistance ≥ γ × mean load.

    Attributes
    ----------
    resistance, load
        φ and γ (eqs 50 to 53).
    load_simplified
        The shortcut 1 + 0.55 β V for γ (eq. 54), which can be far too low.
    beta
        The index that they aim at.
    """

    resistance: float
    load: float
    load_simplified: float
    beta: float

    def _tables(self) -> list[Rows]:
        rows = [
            ("Factors on the means", f"beta = {self.beta:.2f}"),
            ("Resistance factor", f"{self.resistance:.3f}"),
            ("Load factor", f"{self.load:.3f}"),
            ("Simplified load factor", f"{self.load_simplified:.3f}"),
        ]
        return [rows]


def load_resistance_factors(
    resistance: Distribution, load: Distribution, *, beta: float | None = None
) -> LoadResistanceFactors:
    """Load and resistance factors from moments alone (Simiu and Smith, 1984, eqs 50 to 54).

    `beta` is the target; by default, the pair's own approximate lognormal index.

    Examples
    --------
    >>> import reliab_course as rc
    >>> found = load_resistance_factors(rc.normal(35.27, 3.39), rc.normal(18.0, 2.79))
    >>> print(f"{found.resistance:.2f} {found.load:.2f}")
    0.83 1.63
    """
    check_pair(resistance, load)
    (_, v_r), (_, v_s) = variation("resistance", resistance), variation("load", load)
    if beta is None:
        beta = load_resistance(resistance, load, method="lognormal_approximate").beta
    beta = single("beta", beta, finite)
    alpha_r, alpha_s = np.array([v_r, v_s]) / np.hypot(v_r, v_s)
    return LoadResistanceFactors(
        resistance=math.exp(-alpha_r * beta * v_r),
        load=math.exp(alpha_s * beta * v_s),
        load_simplified=1 + 0.55 * beta * v_s,
        beta=beta,
    )
