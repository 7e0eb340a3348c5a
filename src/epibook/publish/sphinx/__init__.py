"""The Sphinx extension that renders the pages' outputs, in HTML and through Typst."""

from typing import TYPE_CHECKING, Any

from epibook import workarounds

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def setup(app: "Sphinx") -> dict[str, Any]:
    """Register the extension, unless Jupyter Book was called on the unexecuted sources."""
    if not app.config.overrides.get("epibook_staged"):
        raise SystemExit(
            "This book's notebooks must be run for each country first, which `jupyter-book build` "
            "cannot do.\nRun `make book`, or `epibook build`."
        )
    from epibook.publish.sphinx import html, links, outline, typst_builder, unlisted

    app.add_config_value("epibook_staged", False, "env")
    app.add_config_value("epibook_standalone", False, "env")
    app.add_config_value("epibook_edition", "", "env")
    app.add_config_value("epibook_aliases", {}, "env")
    app.connect("env-before-read-docs", workarounds.allow_parallel_reading)
    html.register(app)
    unlisted.register(app)
    outline.register(app)
    app.add_post_transform(links.Redirect)
    app.add_builder(typst_builder.TypstBuilder)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
