"""Finding and downloading files, against a server on the loopback interface."""

import hashlib
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest
from likelynet.core.errors import UserError
from likelynet.readers.files import sources

BODY = b"source,target\na,b\n"
SHA256 = hashlib.sha256(BODY).hexdigest()


class Handler(BaseHTTPRequestHandler):
    """Answers each request as the next item of the server's script says, and then properly."""

    def do_GET(self):
        self.server.requests += 1
        self.server.times.append(time.monotonic())
        fault = self.server.script.pop(0) if self.server.script else None
        if fault == "silent":
            self.server.closing.wait()
        elif isinstance(fault, int):
            self.send_error(fault)
        elif isinstance(fault, tuple):
            self.send_response(fault[0])
            self.send_header("Retry-After", fault[1])
            self.end_headers()
        else:
            self.send_response(200)
            self.send_header("Content-Length", str(len(BODY)))
            self.end_headers()
            self.wfile.write({"cut": BODY[:5], "corrupt": BODY.upper()}.get(fault, BODY))

    def log_message(self, *_):
        pass


@pytest.fixture
def pauses(monkeypatch):
    """The seconds of each pause, none of which is really made."""
    made = []
    clock = SimpleNamespace(sleep=lambda seconds: seconds and made.append(seconds))
    monkeypatch.setattr(sources, "time", clock)
    return made


@pytest.fixture
def server(monkeypatch, pauses):
    monkeypatch.delenv("LIKELYNET_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.script, running.requests, running.closing = [], 0, threading.Event()
        running.times = []
        url = f"http://127.0.0.1:{running.server_port}/files/my%20edges.csv?raw=1"
        running.file = {"url": url, "sha256": SHA256.upper()}
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.closing.set()
        running.shutdown()


def test_a_file_is_downloaded_once(server, tmp_path):
    path = sources.obtain(server.file, tmp_path / "raw", False)
    assert (path, path.read_bytes()) == (tmp_path / "raw" / "my edges.csv", BODY)
    assert sources.obtain(server.file, tmp_path / "raw", False) == path
    assert server.requests == 1


def test_passing_faults_are_retried_for_two_minutes(server, pauses, tmp_path):
    server.script = [503, "cut", 429, 500, 502, 408, 504]
    assert sources.obtain(server.file, tmp_path, False).read_bytes() == BODY
    assert pauses == sorted(pauses)
    assert (server.requests, sum(pauses)) == (8, 120)


@pytest.mark.parametrize("status", [403, 429, 503])
@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_obeyed(server, pauses, tmp_path, capsys, status, as_date):
    server.script = [(status, formatdate(time.time() + 300, usegmt=True) if as_date else "300")]
    assert sources.obtain(server.file, tmp_path).read_bytes() == BODY
    assert pauses == [pytest.approx(300, abs=30 * as_date)]
    assert "Trying again in" in capsys.readouterr().err


@pytest.mark.parametrize("header", ["soon", "-5", "", "Thu, 01 Jan 1970 00:00:00 GMT"])
def test_a_senseless_retry_after_gets_the_usual_pause(server, pauses, tmp_path, header):
    server.script = [(429, header)]
    sources.obtain(server.file, tmp_path)
    assert pauses == [1]


def test_a_wait_of_hours_is_reported_and_not_made(server, pauses, tmp_path):
    server.script = [(429, "7200")]
    with pytest.raises(sources.Unavailable, match="asks to wait 7,200 s"):
        sources.obtain(server.file, tmp_path)
    assert (server.requests, pauses) == (1, [])


def test_all_downloads_wait_when_one_is_told_to(server, tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "time", time)
    server.script = [(429, "1")]
    files = [server.file | {"file_name": f"{number}.csv"} for number in range(4)]
    with ThreadPoolExecutor(4) as jobs:
        assert len(set(jobs.map(lambda file: sources.obtain(file, tmp_path), files))) == 4
    assert server.times[1] - server.times[0] >= 1


def test_a_machine_with_no_network_hears_so_in_seconds(server, pauses, tmp_path, monkeypatch):
    def no_names(*_):
        raise socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution")

    monkeypatch.setattr(socket, "getaddrinfo", no_names)
    with pytest.raises(sources.Unavailable, match="name resolution"):
        sources.obtain(server.file, tmp_path)
    assert sum(pauses) == 3


@pytest.mark.parametrize(
    ("script", "cause"), [(["cut"] * 8, "cut short"), ([404], "404"), (["silent"] * 8, "timed out")]
)
def test_a_failed_download_leaves_nothing(server, tmp_path, monkeypatch, script, cause):
    server.script = list(script)
    with monkeypatch.context() as patch:
        patch.setattr(sources, "TIMEOUT", 0.1 if "silent" in script else 20)
        with pytest.raises(sources.Unavailable, match=f"{cause}.*LIKELYNET_DATA"):
            sources.obtain(server.file, tmp_path, False)
    assert not list(tmp_path.iterdir())
    server.script = []
    assert sources.obtain(server.file, tmp_path, False).read_bytes() == BODY


def wrong_checksum(*arguments):
    """`optional` forgives Unavailable, so a wrong checksum must be another error."""
    with pytest.raises(UserError, match="wrong checksum") as caught:
        sources.obtain(*arguments)
    return not isinstance(caught.value, sources.Unavailable)


def test_a_corrupt_download_is_an_error_and_is_not_kept(server, tmp_path):
    server.script = ["corrupt"]
    assert wrong_checksum(server.file, tmp_path, False)
    assert not list(tmp_path.iterdir())


def test_offline_forbids_the_download(server, tmp_path):
    with pytest.raises(sources.Unavailable, match="offline"):
        sources.obtain(server.file, tmp_path, True)
    assert server.requests == 0


def test_local_copies_come_first_and_are_verified(server, tmp_path, monkeypatch):
    def put(folder, content):
        (tmp_path / folder).mkdir(parents=True, exist_ok=True)
        (tmp_path / folder / "my edges.csv").write_bytes(content)
        return tmp_path / folder / "my edges.csv"

    monkeypatch.setenv("LIKELYNET_DATA", str(tmp_path / "store"))
    arguments = server.file, tmp_path / "raw", False
    put("store/a", b"another study's file")
    assert wrong_checksum(*arguments)
    assert put("store/b/deep", BODY) == sources.obtain(*arguments)
    assert put("raw", BODY) == sources.obtain(*arguments)
    edited = put("raw", b"edited")
    assert wrong_checksum(*arguments)
    assert (edited.read_bytes(), server.requests) == (b"edited", 0)


def test_a_url_gives_a_plain_file_name():
    assert sources.file_name({"url": "http://127.0.0.1/..%2F..%2Fx", "sha256": SHA256}) == "x"
    assert sources.file_name({"url": "http://127.0.0.1/", "sha256": SHA256}) == SHA256[:16]
    with pytest.raises(UserError, match="`path`"):
        sources.file_name({"url": "data/edges.csv", "sha256": SHA256})


def test_a_checksum_beside_a_path_is_verified_too(read, refusal):
    assert read(BODY, sha256=SHA256).provenance["sha256"] == SHA256
    assert "wrong checksum" in refusal(BODY + b"b,c\n", sha256=SHA256)


def test_a_file_name_stands_in_for_that_of_the_url(server, tmp_path):
    renamed = server.file | {"file_name": "../ours.csv"}
    assert sources.obtain(renamed, tmp_path / "raw") == tmp_path / "raw" / "ours.csv"
    assert sources.obtain(renamed, tmp_path / "raw", offline=True).read_bytes() == BODY
