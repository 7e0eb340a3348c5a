"""A papermill engine that runs the cells in this process, with the outputs that a kernel gives."""

import contextlib
import io
import json
import platform
from collections.abc import Callable
from typing import Any

import nbformat
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from jupyter_client.session import json_packer
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

from epibook import workarounds

NAME = "epibook"

_LANGUAGE = {"name": "python", "file_extension": ".py", "pygments_lexer": "ipython3"}
_outputs: list[nbformat.NotebookNode] = []


def start() -> None:
    """Make the shell that each fork inherits unused, and register the engine."""
    config = Config({"HistoryManager": {"enabled": False}})  # It would start a thread.
    _Shell.instance(config=config, display_pub_class=_Publisher, displayhook_class=_Hook)
    papermill_engines.register(NAME, _InProcess)
    nbformat.validate(nbformat.v4.new_notebook())  # Compiles the schema, once for all forks.
    workarounds.skip_notebook_serialisation()


def _emit(kind: str, **content: object) -> None:
    _outputs.append(nbformat.from_dict({"output_type": kind, **json.loads(json_packer(content))}))


class _Shell(InteractiveShell):
    def _do_nothing(self, *_: Any, **__: Any) -> None:
        """An error is reported from the cell's result, and there is no screen."""

    showtraceback = showsyntaxerror = enable_gui = _do_nothing


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_: Any, **__: Any) -> None:
        _emit("display_data", data=data, metadata=metadata or {})

    def clear_output(self, wait: bool = False) -> None:
        _outputs.clear()


class _Hook(DisplayHook):
    def write_output_prompt(self) -> None:
        """A notebook draws its own."""

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        count = self.prompt_count
        _emit("execute_result", data=format_dict, metadata=md_dict or {}, execution_count=count)


class _Stream(io.TextIOBase):
    def __init__(self, name: str, also: Callable[[str], object] = len) -> None:
        self.name, self.also = name, also

    def write(self, text: str) -> int:
        if _outputs and _outputs[-1].get("name") == self.name:
            _outputs[-1].text += text
        elif text:
            _emit("stream", name=self.name, text=text)
        self.also(text)
        return len(text)


class _InProcess(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        nb_man.nb.metadata.language_info = _LANGUAGE | {"version": platform.python_version()}
        shell: Any = _Shell.instance()
        cells = [(i, cell) for i, cell in enumerate(nb_man.nb.cells) if cell.cell_type == "code"]
        for count, (index, cell) in enumerate(cells, 1):
            nb_man.cell_start(cell, index)
            with (
                contextlib.redirect_stdout(_Stream("stdout")),
                contextlib.redirect_stderr(_Stream("stderr", options["stderr_file"].write)),
            ):
                result = shell.run_cell(cell.source, store_history=True)
            if (error := result.error_before_exec or result.error_in_exec) is not None:
                _emit("error", ename=type(error).__name__, evalue=str(error), traceback=[])
                nb_man.cell_exception(cell, index)
            cell.outputs, cell.execution_count = list(_outputs), count
            _outputs.clear()
            nb_man.cell_complete(cell, index)
            if error is not None:
                return
