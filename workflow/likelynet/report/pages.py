"""Filling a template to make a page that needs no other file."""

import base64
import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from likelynet.core import wording
from likelynet.core.storage import write_text
from likelynet.core.version import __version__

CITATION = (
    "J.-G. Young, G. T. Cantwell and M. E. J. Newman, Bayesian inference of network structure "
    "from unreliable data, Journal of Complex Networks 8, cnaa046 (2021)"
)


def embedded(picture: Path) -> str:
    return "data:image/png;base64," + base64.b64encode(picture.read_bytes()).decode()


def prose(text: str) -> Markup:
    """A message as HTML, with its `settings` set as code. All else is escaped."""
    return Markup(re.sub(r"`([^`\n]+)`", r"<code>\1</code>", str(escape(text))))


def network_library() -> str:
    """The source of vis-network, from the pyvis wheel. Importing pyvis would load IPython."""
    path = distribution("pyvis").locate_file("pyvis/lib/vis-9.1.2/vis-network.min.js")
    return Path(str(path)).read_text(encoding="utf-8").partition("//# sourceMappingURL")[0]


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {
        "fixed": wording.fixed,
        "number": wording.number,
        "chance": wording.chance,
        "embedded": embedded,
        "prose": prose,
    }
    environment.globals |= {"version": __version__, "citation": CITATION}
    return environment


def write_page(path: Path, template: str, **content: Any) -> None:
    write_text(path, _templates().get_template(template).render(content))
