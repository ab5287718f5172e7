"""Small tables as text and as HTML, for results that print well in a terminal and in Jupyter."""

from collections.abc import Sequence
from html import escape

Rows = Sequence[Sequence[str]]


def text_table(rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def html_table(rows: Rows, *, header: bool = True) -> str:
    """Words on the left, numbers on the right. A second line in a cell is set in small type."""

    def line(row: Sequence[str], tag: str) -> str:
        cells = []
        for column, cell in enumerate(row):
            first, _, second = escape(cell).partition("\n")
            content = f"{first}<br><small>{second}</small>" if second else first
            side = "right" if column else "left"
            cells.append(f'<{tag} style="text-align:{side};padding:.2em .6em">{content}</{tag}>')
        return f"<tr>{''.join(cells)}</tr>"

    head = f"<thead>{line(rows[0], 'th')}</thead>" if header else ""
    body = "\n".join(line(row, "td") for row in rows[header:])
    return (
        f'<table class="rc-table" style="line-height:1.3">{head}<tbody>\n{body}\n</tbody></table>'
    )


def html_notes(notes: Sequence[str]) -> str:
    return "".join(f"<p><small>{escape(note)}</small></p>" for note in notes)


class Printable:
    """A result that shows itself as the tables of `_tables`, each with a header row."""

    def _tables(self) -> list[Rows]:
        raise NotImplementedError

    def _notes(self) -> list[str]:
        return []

    def __repr__(self) -> str:
        return "\n\n".join([*map(text_table, self._tables()), *self._notes()])

    def _repr_html_(self) -> str:
        return "\n".join(map(html_table, self._tables())) + html_notes(self._notes())
