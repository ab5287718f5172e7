"""Widgets that leave something to read where there is no kernel."""

from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets

VIEW = "application/vnd.jupyter.widget-view+json"


def with_fallback(widget: widgets.Widget, fallback: Mapping[str, str]) -> dict[str, Any]:
    """One output in several forms. Jupyter picks the widget; a viewer picks from the rest."""
    return {VIEW: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}, **fallback}
