"""Static pages that need no network: the index of a study, and its notebooks with MathML."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import mistune
import nbformat
from latex2mathml.converter import convert
from markupsafe import Markup
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from insurisk.study import Study

_PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True
)


@cache
def _markdown() -> Any:
    markdown: Any = mistune.create_markdown(plugins=["math", "table"])
    markdown.renderer.register("block_math", lambda _, source: convert(source, display="block"))
    markdown.renderer.register("inline_math", lambda _, source: convert(source))
    return markdown


@cache
def _exporter() -> Any:
    """nbconvert's bare template, whose Markdown we replace: its own leaves mathematics to a script online."""
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.register_filter("markdown2html", _markdown())
    return exporter


def notebook_page(path: Path, title: str, panel: str, simulated: bool) -> str:
    body, _ = _exporter().from_notebook_node(nbformat.read(path, as_version=4))
    return _PAGES.get_template("site_notebook.html").render(
        title=title,
        panel=panel,
        simulated=simulated,
        body=Markup(body),
        code_style=Markup(HtmlFormatter(style="friendly", nobackground=True).get_style_defs(".highlight")),
    )


def index_page(
    study: Study, sections: Sequence[Mapping[str, Any]], claims: Sequence[Mapping[str, str]], simulated: bool
) -> str:
    page = _PAGES.get_template("site_index.html")
    return page.render(
        title=study.title, name=study.name, sections=sections, claims=claims, simulated=simulated
    )
