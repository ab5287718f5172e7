"""What every method does with the g, variables and correlation that it is given."""

import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

import reliab_course as rc

VARIABLES = {"R": rc.normal(5, 1), "S": rc.normal(2, 1), "T": rc.gumbel(1, 1)}


@pytest.fixture(params=[rc.form, partial(rc.monte_carlo, n=2000, rng=1)], ids=["form", "mc"])
def method(request):
    return request.param


def margin(R, S, T):
    return R - np.maximum(S, T)


def with_if(R, S, T):
    return R - S if S > T else R - T


def with_math(R, S, T):
    return math.fsum([R, -max(S, T)])


def mixing_the_points(R, S, T):
    return R - np.max([S, T])


def changing_its_arguments(R, S, T):
    R -= S
    return R if S > T else R + S - T


@pytest.mark.filterwarnings("ignore:There are several")
@pytest.mark.parametrize("g", [with_if, with_math, mixing_the_points, changing_its_arguments])
def test_g_written_for_floats_gives_the_same_answer(method, g):
    assert method(g, VARIABLES).pf == pytest.approx(method(margin, VARIABLES).pf)


@pytest.mark.parametrize("root", [np.sqrt, math.sqrt])
def test_undefined_g_shows_the_inputs(method, root):
    with pytest.raises(ValueError, match=r"at x=-\d.*Make g handle"):
        method(lambda x: root(x), {"x": rc.normal(-5, 1)})


@pytest.mark.parametrize("g", [lambda R, S, T: R < S, lambda R, S, T: None, lambda **x: (1, 2)])
def test_g_must_return_a_margin(method, g):
    with pytest.raises(ValueError, match="one real number"):
        method(g, VARIABLES)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        (VARIABLES | {"U": 1}, "'U'"),
        ({"R": rc.normal(1, 1), "S": 1}, "'T'"),
        (VARIABLES | {"S": stats.norm(2, -1)}, "'S' has parameters"),
        (VARIABLES | {"S": stats.norm([1, 2], 1)}, "'S' has parameters"),
        (VARIABLES | {"S": stats.norm}, "'S' must be a continuous"),
        (VARIABLES | {"S": stats.poisson(2)}, "'S' must be a continuous"),
        (VARIABLES | {"S": np.nan}, "'S' must be a finite"),
        (dict.fromkeys("RST", 1), "No variable is random"),
        (list(VARIABLES.values()), "must map names"),
    ],
)
def test_bad_variables_are_named(method, variables, message):
    with pytest.raises(ValueError, match=message):
        method(margin, variables)


@pytest.mark.parametrize(
    ("correlation", "message"),
    [
        ({("R", "X"): 0.5}, "'X'"),
        ({("R", "R"): 0.5}, "two different names"),
        ({("R", "S"): 1.2}, "strictly between"),
        ({("R", "T"): -0.99}, r"between -0\.9"),
        ({("R", "S"): 0.5, ("S", "R"): 0.2}, "two different values"),
        ({("R", "S"): 0.9, ("S", "T"): 0.9, ("R", "T"): -0.9}, "cannot all hold"),
        (np.eye(3), "must map pairs"),
    ],
)
def test_impossible_correlation_is_explained(method, correlation, message):
    with pytest.raises(ValueError, match=message):
        method(margin, VARIABLES, correlation=correlation)
