"""Timing several ways of doing one job."""

from statistics import median
from time import perf_counter


def side_by_side(*jobs, rounds):
    """The median seconds of each job. They take turns, so that a busy spell slows them alike."""
    seconds = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, seconds, strict=True):
            start = perf_counter()
            job()
            taken.append(perf_counter() - start)
    return [median(taken[1:]) for taken in seconds]  # the first round only warms up


def shown(seconds):
    return f"{seconds:.3g}\xa0s" if seconds >= 0.9995 else f"{1000 * seconds:.3g}\xa0ms"
