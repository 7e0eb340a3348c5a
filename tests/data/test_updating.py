"""``epibook data --update`` against a server on loopback, which serves invented numbers."""

import datetime as dt
import json
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pandas as pd
import pytest

import epibook as eb
from epibook.data import catalogue, downloads, eurostat, network, updating
from epibook.publish import record

CODES = ["AT", "BE", "BG", "CZ", "DK", "DE", "EE", "IE", "EL", "ES", "FR", "PL"]
NAMES = (
    "Austria Belgium Bulgaria Czechia Denmark Germany Estonia Ireland Greece Spain France Poland"
)


def erviss(weeks=20, places=12):
    lines = [
        f"primary care syndromic,{name},2025-W{week:02},{kind}consultationrate,total,{7 * week % 11}.5"
        for name in NAMES.split()[:places]
        for week in range(1, weeks + 1)
        for kind in ("ILI", "ARI")
    ]
    return "\n".join(["survtype,countryname,yearweek,indicator,age,value", *lines]).encode()


def json_stat(**dimensions):
    """As Eurostat's API answers: sparse values, by their position in the cube."""
    dimensions = {"freq": ["W"], "sex": ["T"], **dimensions}
    size = [len(each) for each in dimensions.values()]
    indexes = {
        k: {"category": {"index": {x: n for n, x in enumerate(v)}}} for k, v in dimensions.items()
    }
    values = {str(n): 100 + n % 7 for n in range(pd.Series(size).prod())}
    reply = {"version": "2.0", "id": list(dimensions), "size": size, "dimension": indexes}
    return json.dumps(reply | {"value": values}).encode()


@pytest.fixture
def publisher(monkeypatch, tmp_path):
    """Every live address leads here. ``replies`` are given first, and then ``body``."""
    state = SimpleNamespace(body=erviss(), replies=[], requests=0)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.requests += 1
            fault = state.replies.pop(0) if state.replies else 200
            if fault == "reset":
                return
            self.send_response(200 if fault == "cut" else fault)
            self.send_header("Content-Length", str(len(state.body)))
            self.send_header("Retry-After", "0")
            self.end_headers()
            self.wfile.write(state.body[:50] if fault == "cut" else state.body)

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    here = f"http://127.0.0.1:{server.server_port}"
    for name, source in catalogue.sources().items():
        live = source.live_url and f"{here}/{source.live_url.rpartition('/')[2]}"
        monkeypatch.setitem(
            catalogue.sources(), name, replace(source, url=here, mirrors=(), live_url=live)
        )
    monkeypatch.setattr(network, "BACKOFF_SECONDS", 0)
    monkeypatch.delenv("EPIBOOK_DATA", raising=False)
    variables = {"EPIBOOK_CACHE": tmp_path, "EPIBOOK_OFFLINE": 0, "EPIBOOK_LATEST": 1}
    for name, value in (variables | {"no_proxy": "127.0.0.1"}).items():
        monkeypatch.setenv(name, str(value))
    yield state
    server.shutdown()
    server.server_close()


def update(name="erviss_rates", day=1):
    return updating.update(catalogue.source(name), dt.date(2025, 6, day))


def test_each_new_file_is_a_vintage_and_only_latest_uses_it(publisher, monkeypatch, tmp_path):
    source = catalogue.source("erviss_rates")
    assert update() == pd.Timestamp("2025-05-18")
    update(day=2)
    assert downloads.newest_vintage(source).name == "2025-06-01.csv"
    assert len(eb.load("Ireland", "ili_rate").periods) == 20
    publisher.body = erviss(21)
    update(day=8)
    assert len(eb.load("Ireland", "ili_rate").periods) == 21
    record.write(tmp_path / "run.json", [source])
    assert "vintages/erviss_rates/2025-06-08.csv" in (tmp_path / "run.json").read_text()
    monkeypatch.setenv("EPIBOOK_LATEST", "0")
    assert downloads.in_use(source) is source


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (b"<html><body>Sign in to this network</body></html>", "expected shape"),
        (b"", "expected shape"),
        (erviss().replace(b"ILIconsultationrate", b"other"), "expected shape"),
        (erviss(places=5), "only 5 places"),
        (erviss(weeks=15), "ends on 2025-04-13"),
        (erviss(weeks=40), "ends on 2025-10-05"),
    ],
    ids=range(6),
)
def test_a_malformed_file_leaves_the_last_good_one(publisher, body, message):
    update()
    publisher.body = body
    with pytest.raises(updating.MalformedError, match=message):
        update(day=8)
    assert len(eb.load("Ireland", "ili_rate").periods) == 20


def test_passing_failures_are_retried_and_a_404_is_not(publisher):
    publisher.replies = [429, 503, "reset", "cut"]
    update()
    assert publisher.requests == 5
    publisher.replies = [404]
    with pytest.raises(network.NetworkError, match="answered 404"):
        update()
    assert publisher.requests == 6


def test_the_command_keeps_what_is_sound_and_names_the_rest(publisher, cli, monkeypatch):
    code, out, error = cli("data", "--update")
    assert code == 1
    assert "2025-05-18" in out
    assert "who_covid was not updated" in error
    assert "The pinned file stays in use" in error
    assert "erviss_rates was not" not in error
    monkeypatch.setenv("EPIBOOK_OFFLINE", "1")
    assert cli("data", "--update")[0] == 2


def test_eurostats_three_tables_come_from_its_api(publisher):
    weeks, geo = [f"2025-W{week:02}" for week in (*range(1, 21), 99)], ["EU27_2020", *CODES]
    tables = {
        "eurostat_recent": json_stat(geo=geo, time=weeks),
        "eurostat_ages": json_stat(age=["TOTAL", *eurostat.BANDS, "UNK"], geo=geo, time=weeks),
        "eurostat_population": json_stat(
            age=["Y_GE80", *eurostat.FIVE_YEARS], geo=geo, time=["2024", "2025"]
        ),
    }
    found = []
    for name, publisher.body in tables.items():
        found.append(f"{update(name):%Y-%m-%d}")
    assert found == ["2025-05-18", "2025-05-18", "2025-01-01"]
    assert eurostat.population("Greece").shape == (2, 18)
    publisher.body = b'{"warning": {"status": 413, "label": "ASYNCHRONOUS_RESPONSE"}}'
    with pytest.raises(updating.MalformedError):
        update("eurostat_ages", 2)


def test_whos_daily_file_becomes_whole_weeks(publisher):
    days = pd.date_range("2025-05-05", "2025-05-21")
    rows = pd.DataFrame({"Country_code": ["NA", *CODES]}).merge(
        pd.DataFrame({"Date_reported": days}), "cross"
    )
    rows["New_cases"] = pd.Series(10, rows.index).where(rows["Date_reported"].dt.day_of_week < 2)
    publisher.body = rows.assign(New_deaths=None).to_csv(index=False).encode()
    update("who_covid")
    assert eb.load("Namibia", "cases", "who").periods["value"].tolist() == [20, 20]
