import itertools
import pickle

import pytest

from epibook.cache import results, store


@pytest.fixture
def count(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIBOOK_CACHE", str(tmp_path))
    calls = itertools.count(1)
    return lambda: results.cached("count", lambda: next(calls))


def test_a_result_is_kept_until_it_is_damaged_or_its_inputs_change(count, tmp_path, monkeypatch):
    assert (count(), count()) == (1, 1)
    entry = tmp_path / "results/count.pickle"
    entry.write_bytes(entry.read_bytes()[:-1])
    assert (count(), count()) == (2, 2)
    newcomer = tmp_path / "site/pyarrow-99.dist-info"
    newcomer.mkdir(parents=True)
    (newcomer / "METADATA").write_text("Metadata-Version: 2.1\nName: pyarrow\nVersion: 99\n")
    monkeypatch.syspath_prepend(newcomer.parent)
    assert count() == 3


def test_an_entry_that_needs_an_absent_library_is_computed_again(count, monkeypatch):
    def refuse(_):
        raise ModuleNotFoundError("pyarrow")

    assert count() == 1
    monkeypatch.setattr(pickle, "loads", refuse)
    assert count() == 2


def test_a_cache_that_cannot_be_written_is_done_without(count, tmp_path):
    (tmp_path / "results").write_text("a file in the way")
    assert (count(), count()) == (1, 2)


def test_a_result_of_code_that_has_since_been_edited_is_not_kept(count, monkeypatch):
    monkeypatch.setattr(store, "_LOADED", "the code as it was")
    assert (count(), count()) == (1, 2)


def test_a_file_is_parsed_once_until_its_content_changes(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIBOOK_CACHE", str(tmp_path))
    calls, path = itertools.count(1), tmp_path / "table.csv"
    parse = store.parsed(lambda path: (path.read_text(), next(calls)))
    for content, expected in [("a", 1), ("a", 1), ("b", 2)]:
        monkeypatch.setattr(store, "PARSED", {})  # As in a new process.
        path.write_text(content)
        assert parse(path) == (content, expected)
