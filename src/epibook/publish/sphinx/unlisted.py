"""Pages outside the contents, as most are in a book of many countries.

Sphinx's sidebar costs the square of the pages in it, and its search index grows with each. It also
numbers only the figures of listed pages, and holds every page that it reads in memory.
"""

from collections import defaultdict

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from epibook import workarounds

MAX_PARALLEL = 300
"""More pages are written one by one. In parallel, Sphinx queues them in memory with no limit."""


def register(app: Sphinx) -> None:
    """``epibook_unlisted`` says of each such page whether it can be searched, and
    ``epibook_printed_after`` gives those that the PDF holds, by the page that they follow.
    """
    app.add_config_value("epibook_unlisted", {}, "env")
    app.add_config_value("epibook_printed_after", {}, "env")
    app.connect("builder-inited", _limit_memory)
    app.connect("doctree-read", _mark, priority=900)
    app.connect("env-get-updated", _give_numbers, priority=800)  # After Sphinx has given its own.


def _limit_memory(app: Sphinx) -> None:
    if app.config.epibook_unlisted:
        workarounds.keep_doctrees_on_disk(app.env)
    if len(app.config.epibook_unlisted) > MAX_PARALLEL:
        app.builder.allow_parallel = False


def _mark(app: Sphinx, doctree: nodes.document) -> None:
    env = app.env
    if (searched := app.config.epibook_unlisted.get(env.docname)) is None:
        return
    numbers: dict[str, dict[str, tuple[int]]] = defaultdict(dict)
    for node in doctree.findall(nodes.Element):
        if node["ids"] and not isinstance(node, nodes.section):
            kinds = (env.domains[name].get_enumerable_node_type(node) for name in ("std", "math"))
            if kind := next(filter(None, kinds), None):
                numbers[kind][node["ids"][0]] = (len(numbers[kind]) + 1,)
    facts = {"orphan": True, "epibook_numbers": dict(numbers)}
    env.metadata[env.docname] |= facts if searched else facts | {"nosearch": True}


def _give_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for name in app.config.epibook_unlisted:
        env.toc_fignumbers[name] = env.metadata[name]["epibook_numbers"]
    return []
