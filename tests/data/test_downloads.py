import hashlib
import itertools
import random
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from epibook.data import catalogue, downloads, network
from epibook.errors import DamagedFileError, InputError, MissingDataError

CONTENT = b"day,deaths\n1,2\n" * 100


@pytest.fixture
def site(monkeypatch, tmp_path):
    """A server on loopback, a source that points to it, and an empty mirror and cache."""
    state = SimpleNamespace(body=CONTENT, status=200, requests=0, faults=iter(()))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.requests += 1
            fault = next(state.faults, None) or (404 if "gone" in self.path else state.status)
            if fault == "reset":
                return
            self.send_response(200 if fault == "cut" else fault)
            self.send_header("Retry-After", "0")
            self.end_headers()
            self.wfile.write(state.body[: 50 if fault == "cut" else None])

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    state.source = replace(
        catalogue.source("jhu_deaths"),
        file="a.csv",
        url=f"http://127.0.0.1:{server.server_port}/a.csv",
        sha256=hashlib.sha256(CONTENT).hexdigest(),
        mirrors=(),
        formerly=(),
    )
    (tmp_path / "mirror").mkdir()
    (tmp_path / "cache/data").mkdir(parents=True)
    state.mirrored, state.cached = tmp_path / "mirror/a.csv", tmp_path / "cache/data/a.csv"
    monkeypatch.setenv("EPIBOOK_DATA", str(tmp_path / "mirror"))
    monkeypatch.setenv("EPIBOOK_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("EPIBOOK_OFFLINE", "0")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(network, "BACKOFF_SECONDS", 0)
    yield state
    server.shutdown()
    server.server_close()


def test_the_order_is_mirror_then_cache_then_download(site):
    assert downloads.locate(site.source) == site.cached
    assert downloads.locate(site.source) == site.cached
    site.mirrored.write_bytes(CONTENT)
    assert downloads.locate(site.source) == site.mirrored
    assert site.requests == 1


def test_offline_asks_nothing_of_the_server(site, monkeypatch):
    monkeypatch.setenv("EPIBOOK_OFFLINE", "1")
    with pytest.raises(MissingDataError, match=r"a\.csv.*epibook data"):
        downloads.locate(site.source)
    assert site.requests == 0


def test_a_cut_off_file_is_named_and_never_used(site, monkeypatch):
    monkeypatch.setenv("EPIBOOK_OFFLINE", "1")
    site.mirrored.write_bytes(CONTENT[:-1])
    with pytest.raises(DamagedFileError) as error:
        downloads.gather([site.source])
    assert str(site.mirrored) in str(error.value)


def test_a_damaged_mirror_is_reported_passed_over_and_left_alone(site, caplog):
    site.mirrored.write_bytes(b"damaged")
    assert downloads.locate(site.source).read_bytes() == CONTENT
    assert str(site.mirrored) in caplog.text
    assert site.mirrored.read_bytes() == b"damaged"


def test_a_damaged_cache_is_downloaded_again(site):
    site.cached.write_bytes(b"damaged")
    assert downloads.locate(site.source).read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("status", "body", "why"),
    [(200, CONTENT[:50], "cut off"), (404, b"", "404")],
    ids=["cut", "404"],
)
def test_a_bad_download_leaves_nothing(site, status, body, why):
    site.status, site.body = status, body
    with pytest.raises(MissingDataError, match=why):
        downloads.locate(site.source)
    assert not list(site.cached.parent.iterdir())


def test_every_file_comes_from_a_server_that_fails_a_third_of_its_replies(site):
    choices = random.Random(1).choices([429, 503, "reset", "cut", *[None] * 8], k=500)
    site.faults = iter(choices)
    sources = [replace(site.source, name=f"s{n}", file=f"{n}.csv") for n in range(60)]
    assert not downloads.gather(sources)
    assert all(downloads.local_copies(source)[0] for source in sources)
    assert {429, 503, "reset", "cut"} <= set(choices[: site.requests])


def test_mirrors_are_tried_in_turn(site):
    gone = site.source.url.replace("a.csv", "gone")
    source = replace(site.source, url=gone, mirrors=(gone, site.source.url))
    assert downloads.locate(source).read_bytes() == CONTENT
    assert site.requests == 3


def test_a_404_is_not_blamed_on_the_network_and_fails_a_strict_build(
    site, cli, monkeypatch, tmp_path
):
    site.status = 404
    for name, source in catalogue.sources().items():
        here = replace(source, url=site.source.url, mirrors=())
        monkeypatch.setitem(catalogue.sources(), name, here)
    code, _, error = cli("build", "--strict", "--out", tmp_path / "book")
    assert (code, "answered 404" in error, "with a network" in error) == (1, True, False)
    assert not (tmp_path / "book").exists()


def test_a_proxy_and_a_bad_certificate_are_named(site, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("no_proxy", "")
        monkeypatch.setenv("NO_PROXY", "")
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{closed.getsockname()[1]}")
        with pytest.raises(MissingDataError, match="proxy"):
            downloads.locate(site.source)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with pytest.raises(MissingDataError, match="certificate"):  # This server speaks no TLS.
        downloads.locate(replace(site.source, url=site.source.url.replace("http", "https")))


def test_the_releases_file_still_serves(site):
    (site.mirrored.parent / "old.csv").write_bytes(b"old")
    source = replace(site.source, formerly=("old.csv", hashlib.sha256(b"old").hexdigest()))
    assert downloads.locate(source).read_bytes() == b"old"
    assert site.requests == 0


def test_a_host_that_does_not_answer_is_tried_once(site, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/a.csv"
        sources = [replace(site.source, name=name, url=url) for name in "abc"]
        assert list(downloads.gather(sources)) == ["a", "b", "c"]
    assert capsys.readouterr().err.count("Downloading") == 1


def test_a_file_is_parsed_once_until_its_content_changes(site, monkeypatch):
    calls = itertools.count(1)
    parse = downloads.parser(lambda path: (path.read_bytes(), next(calls)))
    for content, expected in [(b"a", 1), (b"a", 1), (b"b", 2)]:
        monkeypatch.setattr(downloads, "PARSED", {})  # As in a new process.
        source = replace(site.source, sha256=hashlib.sha256(content).hexdigest())
        monkeypatch.setitem(catalogue.sources(), "jhu_deaths", source)
        site.mirrored.write_bytes(content)
        assert parse("jhu_deaths") == (content, expected)


def test_a_misspelt_mirror_is_an_error(site, monkeypatch, tmp_path):
    monkeypatch.setenv("EPIBOOK_DATA", str(tmp_path / "mirorr"))
    with pytest.raises(InputError, match="mirorr does not exist"):
        downloads.locate(site.source)


def test_the_catalogue_matches_the_files(mirror):
    for source in catalogue.sources().values():
        assert downloads.locate(source).stat().st_size == source.bytes
