import pytest

import reliab_course as rc

UNIT = {"x": rc.normal(0, 1), "y": rc.normal(0, 1)}


def test_all_agree_on_a_linear_normal_margin():
    table = rc.all_methods(lambda x, y: 3 - x - y, UNIT, correlation={("x", "y"): -0.5}, rng=1)
    assert [result.beta for result in table.results.values()] == pytest.approx([3] * 7, abs=0.06)


def test_refusals_and_warnings_become_notes():
    table = rc.all_methods(lambda x, y: 36 - x**2 - y**2, UNIT, n=2000, rng=1)
    assert list(table.refusals) == ["mean_value", "point_estimate", "sorm"]
    for part in ("form [1]", "[1] There are several", "none failed", "refused"):
        assert part in repr(table)
        assert part in table._repr_html_()


def test_bad_input_is_an_error():
    with pytest.raises(ValueError, match="same names"):
        rc.all_methods(lambda x: x, UNIT)
