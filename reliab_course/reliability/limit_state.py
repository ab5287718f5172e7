"""A user's limit state function, seen from standard normal space."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from reliab_course._checks import Floats
from reliab_course.reliability.space import Correlation, StandardSpace, Variables

Margin: TypeAlias = Callable[..., Any]


class UndefinedMarginError(ValueError):
    """g has no value at some point. Such a point is neither safe nor failed."""


class LimitState:
    """Evaluates g at many standard normal points at once, and counts the points."""

    def __init__(self, g: Margin, variables: Variables, correlation: Correlation | None) -> None:
        self.g = g
        self.space = StandardSpace(variables, correlation)
        self.calls = 0
        self.takes_arrays: bool | None = None  # not known before the first try
        check_names(g, self.space.names)

    def __call__(self, u: Floats) -> Floats:
        x = self.space.physical(u)
        self.calls += len(u)
        # NumPy's own warning would only repeat the error below, without the inputs.
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            values = self._all_at_once(x, len(u))
            if values is None:
                values = np.array([self._one(x, row) for row in range(len(u))])
        if np.isnan(values).any():
            raise undefined("is NaN", x, int(np.isnan(values).argmax()))
        return values

    def _all_at_once(self, x: Mapping[str, Floats], size: int) -> Floats | None:
        """g of whole arrays, or None if g was written for floats."""
        if self.takes_arrays is False or size == 1:
            return None
        try:
            values = np.asarray(self.g(**{name: column.copy() for name, column in x.items()}))
        except Exception:  # a real fault in g comes up again when it is given floats
            values = np.array(None)
        if values.shape != (size,) or values.dtype.kind not in "fiu":
            self.takes_arrays = False
        elif self.takes_arrays is None:
            # np.max([a, b]) accepts arrays but mixes their points, so check a few one by one.
            rows = np.linspace(0, size - 1, min(size, 5)).astype(int)
            singly = [self._one(x, row) for row in rows]
            self.takes_arrays = np.allclose(values[rows], singly, 1e-11, 0, equal_nan=True)
        return values.astype(float) if self.takes_arrays else None

    def _one(self, x: Mapping[str, Floats], row: int) -> float:
        try:
            # NumPy's floats serve both math.exp and code that expects array methods.
            value = self.g(**{name: column[row] for name, column in x.items()})
        except (ArithmeticError, ValueError) as error:
            raise undefined(f"raised {error!r}", x, row) from error
        if np.size(value) != 1 or np.asarray(value).dtype.kind not in "fiu":
            raise ValueError(
                "g must return one real number for each point: the margin, negative on failure, "
                f"as in `return resistance - load`. It returned {value!r}."
            )
        return float(np.asarray(value).item())


def undefined(fault: str, x: Mapping[str, Floats], row: int) -> UndefinedMarginError:
    point = ", ".join(f"{name}={column[row]:.6g}" for name, column in x.items())
    return UndefinedMarginError(
        f"g {fault} at {point}. Make g handle such values, or choose laws that cannot reach "
        "them (a lognormal law, say, for a quantity that must be positive)."
    )


def check_names(g: Margin, names: list[str]) -> None:
    """Say which names differ between the parameters of g and the variables."""
    if not callable(g):
        raise ValueError(f"g must be a function of the variables; got {type(g).__name__}.")
    signature = inspect.signature(g)
    try:
        signature.bind(**dict.fromkeys(names))
    except TypeError as error:
        raise ValueError(
            f"g takes ({', '.join(signature.parameters)}) but the variables are "
            f"({', '.join(map(str, names))}): {error}. Use the same names in both."
        ) from None
