"""The guards of the server. Every request goes to the server that the test starts."""

import base64
import http.client
import json
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

import relalg as ra
from relalg.report.editor.actions import Actions
from relalg.report.editor.drawing import drawing_of
from relalg.report.editor.server import MOST_BYTES, EditorServer


def request(url, name="", body=None, path=None, **changes):
    """A request as the page makes it, but for `changes` to its headers. None leaves one out."""
    address = urlsplit(url)
    content = body if isinstance(body, bytes | None) else json.dumps(body).encode()
    headers = {"Host": address.netloc}
    if content is not None:
        headers |= {"Origin": f"http://{address.netloc}", "Content-Length": len(content)}
    headers |= {key.replace("_", "-"): value for key, value in changes.items()}
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=60)
    method = "GET" if content is None else "POST"
    connection.putrequest(method, path or address.path + name, skip_host=True)
    for key, value in headers.items():
        if value is not None:
            connection.putheader(key, value)
    connection.endheaders(content)
    with connection.getresponse() as response:
        text = response.read().decode()
    is_json = response.headers.get_content_type() == "application/json"
    return response.status, json.loads(text) if is_json else text


def upload(name, content):
    return {"name": name, "content": base64.b64encode(content.encode()).decode()}


def solving(network, **changes):
    return {"drawing": drawing_of(network) | {"p": "0.9"} | changes, "form": "p"}


def test_it_listens_on_loopback_with_a_new_token_each_time(editor):
    first, second = editor(), editor()
    assert first.socket.getsockname()[0] == "127.0.0.1"
    assert len(first.token) >= 32
    assert request(first.url)[0] == 200
    assert request(first.url, path=f"/{second.token}/")[0] == 403


@pytest.mark.parametrize("path", ["/", "/main.js", "/start", "//start", "/x/start", "/%00/start"])
@pytest.mark.parametrize("body", [None, {}])
def test_nothing_is_served_without_the_token(editor, path, body):
    assert request(editor().url, body=body, path=path)[0] == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": None},
        {"Host": "other.invalid", "Origin": "http://other.invalid"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
)
@pytest.mark.parametrize(("name", "body"), [("", None), ("start", {})])
def test_other_hosts_and_origins_are_refused(editor, name, body, headers):
    url = editor().url
    assert request(url, name, body)[0] == 200
    assert request(url, name, body, **headers)[0] == 403


def test_an_action_needs_an_origin(editor):
    assert request(editor().url, "start", {}, Origin=None)[0] == 403


def test_the_size_of_a_request_is_capped(editor):
    url = editor().url
    assert request(url, "start", b"{}".ljust(MOST_BYTES))[0] == 200
    assert request(url, "start", b"{}".ljust(MOST_BYTES + 1))[0] == 413
    assert request(url, "start", {}, Content_Length="9" * 5000)[0] == 413
    for length in (None, "-1", "two"):
        assert request(url, "start", {}, Content_Length=length)[0] == 411
    assert request(url, "start", {}, Transfer_Encoding="chunked")[0] == 411


def test_no_request_reaches_a_path(editor, bridge, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    secret = tmp_path / "secret.csv"
    secret.write_text("from,to\nhidden,node\n")
    url = editor().url
    for name in ("../server.py", "%2e%2e/server.py", "secret.csv", str(secret)):
        assert request(url, name)[0] == 404
    for name, content in [(str(secret), ""), ("secret.csv", ""), ("x", str(secret)), ("-", "")]:
        assert "hidden" not in json.dumps(request(url, "open", upload(name, content)))
    answer = request(url, "open", upload(str(secret), "from,to\na,b\n"))[1]
    assert [node["name"] for node in answer["drawing"]["nodes"]] == ["a", "b"]
    assert request(url, "download", solving(bridge) | {"format": str(tmp_path / "x.csv")})[0] == 422
    assert [file.name for file in tmp_path.iterdir()] == ["secret.csv"]


@pytest.mark.parametrize("name", ["solve", "open", "download", "report"])
@pytest.mark.parametrize(
    "body", [b"", b"\xff", b"[" * 100_000, b"7", b'{"drawing": {"p": "1"}}'], ids=len
)
def test_a_malformed_request_gets_a_message(editor, name, body):
    status, answer = request(editor().url, name, body)
    assert (status, answer["error"][:11]) == (422, "the request")


def test_warnings_reach_the_page(editor):
    status, answer = request(editor().url, "open", upload("x.csv", "from,to,probability\na,b,0.1"))
    assert status == 200
    assert "read as working" in answer["warnings"][0]


def test_each_run_has_the_budget(editor):
    url = editor(budget=lambda: ra.limits(seconds=0)).url
    assert "time limit" in request(url, "solve", solving(ra.read("grid:4x4")))[1]["error"]


def test_a_port_in_use_is_reported(editor):
    with pytest.raises(ra.InputError, match="cannot listen on port"):
        EditorServer(Actions(None, ""), editor().server_address[1])


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_the_command_serves_its_source_until_interrupted():
    command = [sys.executable, "-m", "relalg", "edit", "cycle:4", "-t", "0,2", "--no-browser"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            url = process.stdout.readline().strip()
            drawing = request(url, "start", {})[1]["drawing"] | {"p": "1/2"}
            answer = request(url, "solve", {"drawing": drawing, "form": "p"})[1]
        finally:
            process.send_signal(signal.SIGINT)
        assert (answer["text"], answer["reliability"]) == ("-p**4 + 2*p**2", "0.4375")
        assert process.wait(60) == 130
        assert "Traceback" not in process.stderr.read()
