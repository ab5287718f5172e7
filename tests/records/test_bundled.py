import pytest

import reliab_course as rc


def test_storm_table_says_how_far_it_is_confirmed():
    table = rc.load_table("mediterranean-storms")
    assert len(table) == 17
    assert table[~table["confirmed"]]["height_m"].tolist() == [2.73, 2.33]
    assert "Liu and Burcharth" in table.attrs["source"]


def test_unknown_table_lists_the_known_ones():
    with pytest.raises(ValueError, match="mediterranean-storms"):
        rc.load_table("storms")
