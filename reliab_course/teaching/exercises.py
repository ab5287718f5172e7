"""Answer boxes that say at once whether a number is right, in Jupyter and in the static book."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from html import escape

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from reliab_course._checks import finite, positive, single
from reliab_course.teaching import mode
from reliab_course.teaching.widgets import with_fallback

# A point or a comma for the decimals, an optional exponent, an optional per cent sign.
NUMBER = r"^([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?) *(%?)$"
UNREADABLE = "Type one number with no unit, such as 12.5 or 3e-4."
WRONG = "Not yet. Check your working and try again."


def exercise(
    label: str,
    answer: float,
    *,
    tolerance: float | None = None,
    slips: Mapping[float, str] | None = None,
    hint: str = "",
) -> None:
    """Show a box in which a student types a number and learns whether it is right.

    Parameters
    ----------
    label
        What to type, with its unit: ``"Design height (m)"``. End it with ``(%)`` to ask for a
        percentage.
    answer
        The accepted value.
    tolerance
        How far off an answer may be, in its own units. The default is 1% of it.
    slips
        Maps the result of each usual mistake to a hint about that mistake.
    hint
        Shown after any other wrong answer.

    Examples
    --------
    >>> exercise("Probability (%)", 39.3, slips={50: "L/T is the expected number of storms."})
    Answer box: Probability (%)
    """
    marker = Marker.of(label, answer, tolerance, slips or {}, hint)
    text = {"text/plain": f"Answer box: {label}"}
    if mode.in_book():
        display({"text/html": book_html(label, marker), **text}, raw=True)
    elif get_ipython() is None:
        print(text["text/plain"])
    else:
        note = f"<p><i>Run the notebook for a box that checks your answer: {escape(label)}.</i></p>"
        display(with_fallback(live_box(label, marker), {"text/html": note, **text}), raw=True)


@dataclass(frozen=True)
class Marker:
    """The replies to one question. static/course.js marks from these same fields."""

    cases: list[tuple[float, float, str]]  # value, tolerance, reply; the right answer is first
    otherwise: str
    in_percent: bool
    pattern: str = NUMBER
    unreadable: str = UNREADABLE

    @classmethod
    def of(
        cls,
        label: str,
        answer: float,
        tolerance: float | None,
        slips: Mapping[float, str],
        hint: str,
    ) -> "Marker":
        answer = single("answer", answer, finite)
        if tolerance is None and answer == 0:
            raise ValueError("An answer of zero needs a tolerance, such as tolerance=0.01.")
        tolerance = abs(answer) / 100 if tolerance is None else tolerance
        tolerance = single("tolerance", tolerance, positive)
        cases = [(answer, tolerance, "Right.")]
        for slip, reply in slips.items():
            slip = single("Each key of slips", slip, finite)
            if abs(slip - answer) <= tolerance:
                raise ValueError(
                    f"The slip {slip:g} would be marked right. Tighten the tolerance, or change "
                    "the numbers of the exercise so that the slip shows."
                )
            # A slip is recognised to as many significant digits as the answer.
            width = tolerance * abs(slip / answer) if slip and answer else tolerance
            cases.append((slip, width, f"Not yet. {reply}"))
        in_percent = label.endswith("(%)")
        if in_percent:
            cases.append((answer / 100, tolerance / 100, "Nearly: give it in per cent."))
        return cls(cases, f"Not yet. {hint}" if hint else WRONG, in_percent)

    def mark(self, typed: str) -> tuple[bool, str]:
        """Whether the typed answer is right, and what to say."""
        found = re.match(self.pattern, typed.strip().replace("−", "-"))
        if not found:
            return False, self.unreadable
        number = float(found[1].replace(",", "."))
        if found[2] and not self.in_percent:
            number /= 100
        for index, (value, tolerance, reply) in enumerate(self.cases):
            if abs(number - value) <= tolerance * (1 + 1e-9):
                return index == 0, reply
        return False, self.otherwise


def live_box(label: str, marker: Marker) -> widgets.VBox:
    field = widgets.Text(
        description=label,
        continuous_update=False,  # mark on Enter, not at every digit
        style={"description_width": "initial"},
        layout={"width": "400px"},
    )
    button, feedback = widgets.Button(description="Check"), widgets.HTML()

    def check(_: object) -> None:
        right, reply = marker.mark(field.value)
        feedback.value = f"<b>{'✓' if right else '✗'}</b> {escape(reply)}"

    field.observe(check, "value")
    button.on_click(check)
    return widgets.VBox([widgets.HBox([field, button]), feedback])


def book_html(label: str, marker: Marker) -> str:
    return (
        f'<form class="rc-exercise" data-marker="{escape(json.dumps(asdict(marker)))}">'
        f'<label>{escape(label)} <input type="text" size="10" autocomplete="off"></label> '
        '<button>Check</button><p role="status"></p></form>'
    )
