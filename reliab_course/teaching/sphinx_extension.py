"""What the book needs from Sphinx. _config.yml loads this module as an extension."""

import hashlib
import os
import re
import shutil
from base64 import b64decode
from importlib.metadata import version
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.osutil import relative_uri

from reliab_course.teaching import mode
from reliab_course.teaching.files import PACKAGE

CACHE_VARIABLE = "RELIAB_COURSE_CACHE"
FRAMES = "_frames"
EMBEDDED_FRAME = re.compile(r"data:image/webp;base64,([A-Za-z0-9+/=]+)")


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ[mode.VARIABLE] = "book"  # the notebooks' kernels inherit it
    app.connect("config-inited", configure)
    app.connect("html-page-context", move_frames_to_files)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.add_js_file("course.js", loading_method="defer")
    app.add_css_file("course.css")
    return {"parallel_read_safe": True}


def configure(app: Sphinx, config: Config) -> None:
    config.html_static_path.append(str(Path(__file__).parent / "static"))
    # The cache knows only the notebooks' code, so each state of the package gets its own.
    caches = Path(os.environ.get(CACHE_VARIABLE, Path(app.outdir).parent / "cache"))
    current = caches / f"notebooks-{fingerprint(PACKAGE)}"
    for cache in set(caches.glob("notebooks-*")) - {current}:
        shutil.rmtree(cache)
    config.nb_execution_cache_path = str(current)


def fingerprint(package: Path) -> str:
    """Changes whenever the package, its data or a library that computes or draws for it does."""
    state = hashlib.sha256()
    for library in ("matplotlib", "numpy", "pandas", "scipy"):
        state.update(version(library).encode())
    for path in sorted(package.rglob("*")):
        if path.suffix in (".py", ".csv"):
            state.update(path.relative_to(package).as_posix().encode() + path.read_bytes())
    return state.hexdigest()[:16]


def move_frames_to_files(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    """Take the demos' pictures out of the page, so that each loads only when it is wanted."""

    def save(embedded: re.Match[str]) -> str:
        picture = b64decode(embedded[1])
        name = f"{FRAMES}/{hashlib.sha256(picture).hexdigest()[:16]}.webp"
        (Path(app.outdir) / FRAMES).mkdir(exist_ok=True)
        (Path(app.outdir) / name).write_bytes(picture)
        return relative_uri(app.builder.get_target_uri(page), name)

    if "body" in context:
        context["body"] = EMBEDDED_FRAME.sub(save, context["body"])


def drop_thebe(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    """Jupyter Book adds Thebe's scripts twice, which throws on every page; none is needed."""
    scripts = context.get("script_files", [])
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]
