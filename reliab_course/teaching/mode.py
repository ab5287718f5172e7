"""Where a notebook is running. The tests and the book build tell their kernels by a variable."""

import os

VARIABLE = "RELIAB_COURSE_MODE"


def in_book() -> bool:
    return os.environ.get(VARIABLE) == "book"


def under_test() -> bool:
    return os.environ.get(VARIABLE) == "test"
