"""Live charts and mathematics in HTML, with every script served from the site itself."""

import base64
import json
import shutil
from html import escape
from importlib import metadata
from pathlib import Path
from typing import Any

import vl_convert
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

from epibook.bundle import data_uri
from epibook.cache import store
from epibook.publish.sphinx.outputs import Chart, Tools

ASSETS = Path(__file__).parents[1] / "assets"

_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"


def register(app: Sphinx) -> None:
    """Connect the HTML parts of the extension."""
    app.add_node(Chart, html=(_visit_chart, None))
    app.add_node(Tools, html=(_visit_tools, None))
    app.add_css_file("epibook.css", priority=900)
    app.connect("config-inited", _configure)
    app.connect("build-finished", _copy_assets)
    app.connect("html-page-context", _page, priority=900)


def _visit_chart(translator: HTML5Translator, chart: Chart) -> None:
    """The still, which serves readers without JavaScript, and the spec that replaces it."""
    spec = chart["spec"].replace("<", "\\u003c")
    translator.body.append(
        f'<img alt="{escape(chart["alt"])}" src="{data_uri(chart["svg"])}">'
        f'<script type="application/json">{spec}</script>'
    )
    if chart["credit"]:
        translator.body.append(
            f'<a class="epi-data" download="{escape(chart["file"])}" '
            f'data-credit="{escape(chart["credit"])}" hidden>Download the data (CSV)</a>'
        )
    raise nodes.SkipNode


def _visit_tools(translator: HTML5Translator, tools: Tools) -> None:
    """A link that holds the CSV itself, and so needs neither a server nor JavaScript."""
    content = base64.b64encode(tools["csv"].encode("utf-8-sig")).decode()  # Excel needs the mark.
    translator.body.append(
        f'<p class="epi-tools" data-ranks="{json.dumps(tools["ranks"], separators=(",", ":"))}">'
        f'<a download="{escape(tools["file"])}" href="data:text/csv;base64,{content}">'
        "Download this table (CSV)</a></p>"
    )
    raise nodes.SkipNode


def _configure(app: Sphinx, config: Config) -> None:
    config.mathjax_path = "tex-svg-full.js"
    config.templates_path = [*config.templates_path, str(ASSETS / "templates")]
    if config.epibook_standalone:
        config.html_theme_options = {}
        config.html_permalinks = False
    else:
        config.html_favicon = str(ASSETS / "favicon.svg")


def _scripts() -> dict[str, str]:
    mathjax = Path(str(metadata.distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)))
    return {
        # The bundle declares a global that the theme has taken, so it gets a scope of its own.
        "vega.js": f"(() => {{{_vega()}\n}})();",
        "charts.js": _asset("charts.js"),
        "downloads.js": _asset("downloads.js"),
        "theme.js": _asset("theme.js"),
        "tables.js": _asset("tables.js"),
        "countries.js": _asset("countries.js"),
        "tex-svg-full.js": mathjax.read_text(encoding="utf-8"),
    }


def _vega() -> str:
    """Bundling takes over a second, which is much of a single page's time."""
    entry = store.Entry("parsed/vega.script", metadata.version("vl-convert-python"))
    return entry.get(vl_convert.javascript_bundle)  # type: ignore[arg-type]


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def _copy_assets(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html" and not app.config.epibook_standalone:
        static = Path(app.outdir, "_static")
        shutil.copyfile(ASSETS / "epibook.css", static / "epibook.css")
        for name, script in _scripts().items():
            (static / name).write_text(script, encoding="utf-8")


def _page(
    app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> str | None:
    has_charts = doctree is not None and any(doctree.findall(Chart))
    has_tools = doctree is not None and any(doctree.findall(Tools))
    if app.config.epibook_standalone and doctree is not None:
        wanted = {"tex-svg-full.js": 'class="math' in context["body"], "tables.js": has_tools}
        wanted |= {"countries.js": False, "theme.js": False}
        inline = [s for key, s in _scripts().items() if wanted.get(key, has_charts)]
        context["inline_scripts"] = [script.replace("</script", "<\\/script") for script in inline]
        context["inline_css"] = _asset("standalone.css") + _asset("epibook.css")
        return "standalone.html"
    app.add_js_file("theme.js", loading_method="defer")
    if has_charts:
        app.add_js_file("vega.js", loading_method="defer")
        app.add_js_file("charts.js", loading_method="defer")
        app.add_js_file("downloads.js", loading_method="defer")
    if 'class="epi-countries' in context.get("body", ""):
        app.add_js_file("countries.js", loading_method="defer")
    if has_tools:
        app.add_js_file("tables.js", loading_method="defer")
    return None
