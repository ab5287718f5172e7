"""Standard normal space, where every variable is independent, with mean 0 and sd 1.

A point u becomes physical in two moves (the Nataf model). A matrix mixes it into correlated
normals z. Then each z is swapped for the value x of its own law that is equally rare,
F(x) = Φ(z).
"""

from collections.abc import Mapping
from numbers import Real
from typing import TypeAlias

import numpy as np
from scipy import optimize, special

from reliab_course._checks import Floats, finite, single
from reliab_course.probability.distributions import Distribution, check_distribution

Variables: TypeAlias = Mapping[str, Distribution | float]
Correlation: TypeAlias = Mapping[tuple[str, str], float]

# Φ(-37) is about 1e-300, close to the smallest number that a float can hold.
FARTHEST = 37.0


class StandardSpace:
    """The map from standard normal points to the named variables of a problem."""

    def __init__(self, variables: Variables, correlation: Correlation | None = None) -> None:
        if not isinstance(variables, Mapping):
            raise ValueError('variables must map names to laws, as in {"Hs": rc.normal(4, 1)}.')
        self.names = list(variables)
        self.laws: dict[str, Distribution] = {}
        self.constants: dict[str, float] = {}
        for name, value in variables.items():
            if isinstance(value, Real):
                self.constants[name] = single(f"Variable {name!r}", float(value), finite)
            else:
                check_distribution(f"Variable {name!r}", value)
                self.laws[name] = value
        if not self.laws:
            raise ValueError("No variable is random. Give at least one a law, such as rc.normal.")
        self.dimension = len(self.laws)
        self.mixing = mixing_matrix(self.laws, correlation) if correlation is not None else None

    def physical(self, u: Floats) -> dict[str, Floats]:
        """The value of each variable at the points u, which are given one to a row."""
        z = u if self.mixing is None else u @ self.mixing
        x = {name: np.full(len(u), value) for name, value in self.constants.items()}
        for column, (name, law) in enumerate(self.laws.items()):
            x[name] = from_normal(law, z[:, column])
        return {name: x[name] for name in self.names}

    def by_name(self, vector: Floats) -> dict[str, float]:
        """A vector of standard normal space as a dict. Constants get zero."""
        return dict.fromkeys(self.names, 0.0) | dict(zip(self.laws, vector.tolist(), strict=True))


def from_normal(law: Distribution, z: Floats) -> Floats:
    """The values of `law` that are as rare as the standard normal values z."""
    if law.dist.name == "norm":
        # No search through the tails is needed, and SciPy's is slow.
        given = dict(zip(("loc", "scale"), law.args, strict=False)) | law.kwds
        return np.asarray(given.get("loc", 0.0) + given.get("scale", 1.0) * z)
    # Φ(z) rounds to 1 beyond z = 8, so the upper half is measured from its own end.
    x, upper = np.empty_like(z), z > 0
    x[upper] = law.isf(special.ndtr(-z[upper]))
    x[~upper] = law.ppf(special.ndtr(z[~upper]))
    return x


def mixing_matrix(laws: Mapping[str, Distribution], correlation: Correlation) -> Floats:
    """The matrix that turns independent normals into suitably correlated ones."""
    example = 'as in {("Hs", "Tp"): 0.6}'
    if not isinstance(correlation, Mapping):
        raise ValueError(f"correlation must map pairs of names to numbers, {example}.")
    index = {name: i for i, name in enumerate(laws)}
    matrix = np.eye(len(laws))
    for pair, rho in correlation.items():
        if not (isinstance(pair, tuple) and len(pair) == len(set(pair)) == 2):
            raise ValueError(f"correlation needs two different names, {example}; got {pair!r}.")
        for name in pair:
            if name not in laws:
                raise ValueError(
                    f"correlation names {name!r}, which is not a random variable. "
                    f"Choose from {', '.join(laws)}."
                )
        rho = single(f"The correlation of {pair}", rho, finite)
        if correlation.get((pair[1], pair[0]), rho) != rho:
            raise ValueError(f"correlation gives {pair} two different values. Give each pair once.")
        i, j = index[pair[0]], index[pair[1]]
        matrix[i, j] = matrix[j, i] = normal_correlation({name: laws[name] for name in pair}, rho)
    eigenvalues, eigenvectors = np.linalg.eigh(matrix)
    if eigenvalues[0] <= 1e-12:
        raise ValueError(
            f"The correlations {dict(correlation)} cannot all hold at once. "
            "Weaken them, or add those that they imply: a pair left out counts as zero."
        )
    # Unlike Cholesky's, the symmetric square root does not depend on the order of the variables.
    return np.asarray(eigenvectors * np.sqrt(eigenvalues) @ eigenvectors.T)


def normal_correlation(pair: Mapping[str, Distribution], rho: float) -> float:
    """The correlation that two normals need for the laws made from them to have correlation rho."""
    if rho == 0:
        return 0.0
    for name, law in pair.items():
        if not np.isfinite(law.var()):
            raise ValueError(
                f"Variable {name!r} has no finite variance, and so no correlation. "
                "Give it a law with a lighter tail, or leave it out of correlation."
            )
    first, second = pair.values()
    nodes, weights = special.roots_hermitenorm(48)
    z1, z2 = (grid.ravel() for grid in np.meshgrid(nodes, nodes))
    weights = np.outer(weights, weights).ravel()
    # The corners of the grid weigh nothing, and some laws overflow there.
    z1, z2, weights = (values[weights > 1e-30] for values in (z1, z2, weights))
    x1 = from_normal(first, z1)

    def physical(r: float) -> float:
        x2 = from_normal(second, np.clip(r * z1 + np.sqrt(1 - r**2) * z2, -8, 8))
        covariance = np.cov(x1, x2, aweights=weights)
        return float(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))

    lowest, highest = max(physical(-1), -1), min(physical(1), 1)
    if not lowest < rho < highest:
        raise ValueError(
            f"With their laws, the correlation of {tuple(pair)} must lie strictly between "
            f"{lowest:.3f} and {highest:.3f}; got {rho:g}. If one fixes the other, compute it in g."
        )
    return float(optimize.brentq(lambda r: physical(r) - rho, -1, 1))
