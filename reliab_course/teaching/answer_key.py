"""The answer key: what the sources print, and what their inputs really give.

It only ever checks. No value that the course shows as computed is read from it.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent / "key"


@dataclass(frozen=True)
class Entry:
    """One row of a file in key/. Numbers stay as text, to keep their printed digits.

    `verdict` is "agrees", "rounding" (a small drift from rounded steps or simulation noise),
    "erratum" (the print does not follow from the inputs), "added" (not printed) or "no-data".
    Entries that have a `column` belong to a two-way table, and `label` then names their row.
    """

    id: str
    label: str
    column: str
    printed: str
    correct: str
    tolerance: str
    verdict: str
    note: str

    @property
    def title(self) -> str:
        return f"{self.label}: {self.column}" if self.column else self.label

    def accepts(self, value: float) -> bool:
        return abs(value - float(self.correct)) <= float(self.tolerance)


@cache
def answer_key() -> dict[str, Entry]:
    return {
        row["id"]: Entry(**row)
        for path in sorted(FOLDER.glob("*.csv"))
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    }
