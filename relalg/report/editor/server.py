"""The editor's server, which answers its own page and nothing else.

It listens on loopback. Every path begins with a token made at the start; Host must be this
server, against DNS rebinding; and Origin must be too, against other pages in the browser. The
files that it serves are read once, at the start, so no request leads to the file system.
"""

import json
import os
import secrets
import select
import socket
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib.resources import files
from pathlib import PurePath
from socketserver import ThreadingTCPServer
from typing import Any

from relalg.errors import InputError, InputWarning, RelalgError
from relalg.limits import budgeted, limits
from relalg.report.editor.actions import Actions, Answer, parse_request

MOST_BYTES = 8 * 2**20

_SECONDS_BETWEEN_LOOKS = 0.05
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    # The report opens under this policy too, and its styles are inline.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _Cancelled(BaseException):
    """Like KeyboardInterrupt, it passes through any handler of errors."""


class EditorServer(ThreadingTCPServer):
    """`budget` makes the limits for one run. Runs take turns, since each may use every core."""

    daemon_threads = True
    allow_reuse_address = os.name != "nt"  # There it would let others take the port.
    request_queue_size = 32

    def __init__(
        self,
        actions: Actions,
        port: int = 0,
        budget: Callable[[], AbstractContextManager[object]] = nullcontext,
    ) -> None:
        self.actions, self.budget = actions, budget
        self.turn = threading.Lock()
        self.closing = False
        self.token = secrets.token_urlsafe(24)
        self.page = {
            file.name: (_TYPES[suffix], file.read_bytes())
            for file in files(__package__).joinpath("page").iterdir()
            if (suffix := PurePath(file.name).suffix) in _TYPES
        }
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise InputError(f"cannot listen on port {port}: {error.strerror}") from None
        suffix = "" if port == 80 else f":{self.server_address[1]}"  # As browsers write it.
        self.hosts = [host + suffix for host in ("127.0.0.1", "localhost")]
        self.url = f"http://{self.hosts[0]}/{self.token}/"

    def server_close(self) -> None:
        """Stop the run under way too, so that Python does not exit beneath it."""
        self.closing = True
        super().server_close()
        if self.turn.acquire(timeout=0.5):
            self.turn.release()


class _Handler(BaseHTTPRequestHandler):
    server: EditorServer
    timeout = 30

    def handle(self) -> None:
        with suppress(OSError, _Cancelled):  # The page has hung up, and wants no answer.
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """A log would show the token."""

    def do_GET(self) -> None:
        if (name := self._admitted()) is None:
            return
        if file := self.server.page.get(name or "index.html"):
            self._send(HTTPStatus.OK, *file)
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")

    def do_POST(self) -> None:
        if (name := self._admitted()) is None:
            return
        length = self.headers.get("Content-Length", "")
        if name not in self.server.actions.by_name:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such action")
        elif not length.isdecimal() or "Transfer-Encoding" in self.headers:
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "the request does not give its length")
        elif len(length) > 12 or int(length) > MOST_BYTES:
            cause = f"the editor takes at most {MOST_BYTES >> 20} MiB in one request"
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, cause)
        else:
            body = self.rfile.read(int(length))
            with self.server.turn:
                status, answer = self._run(name, body)
            self._send(status, "application/json", json.dumps(answer).encode())

    def _admitted(self) -> str | None:
        """What the request names after the token; None once it has been refused."""
        token, slash, name = self.path.removeprefix("/").partition("/")
        hosts, origins = self.headers.get_all("Host", []), self.headers.get_all("Origin", [])
        if len(hosts) != 1 or hosts[0] not in self.server.hosts:
            cause = "the request is for another host"
        elif origins != [f"http://{hosts[0]}"] and (origins or self.command != "GET"):
            cause = "the request comes from another page"
        elif not (slash and secrets.compare_digest(token.encode(), self.server.token.encode())):
            cause = "open the whole address that relalg edit printed; it changes at each start"
        else:
            return name
        self._refuse(HTTPStatus.FORBIDDEN, cause)
        return None

    @budgeted
    def _run(self, name: str, body: bytes) -> tuple[HTTPStatus, Answer]:
        self._next_look = 0.0
        self._stop_if_unwanted()
        try:
            with (
                warnings.catch_warnings(record=True, action="always", category=InputWarning) as log,
                self.server.budget(),
                limits(progress=self._stop_if_unwanted),
            ):
                answer = self.server.actions.by_name[name](parse_request(body))
        except RelalgError as error:
            return HTTPStatus.UNPROCESSABLE_ENTITY, {"error": str(error)}
        except Exception as error:
            cause = f"internal error: {error!r}; please report it"
            return HTTPStatus.INTERNAL_SERVER_ERROR, {"error": cause}
        notes = dict.fromkeys(str(note.message) for note in log if note.category is InputWarning)
        return HTTPStatus.OK, answer | {"warnings": list(notes)}

    def _stop_if_unwanted(self, *_: object) -> None:
        """The page cancels a run by hanging up, which closing it does too."""
        if (now := time.monotonic()) >= self._next_look:
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            if self.server.closing or select.select([self.connection], [], [], 0)[0]:
                raise _Cancelled

    def _refuse(self, status: HTTPStatus, cause: str) -> None:
        self._send(status, "application/json", json.dumps({"error": cause}).encode())
        # To close with the body unread would reset the connection, and lose the answer.
        self.connection.shutdown(socket.SHUT_WR)
        self.connection.settimeout(1)
        deadline = time.monotonic() + 2
        while time.monotonic() < deadline and self.connection.recv(1 << 16):
            pass

    def _send(self, status: HTTPStatus, kind: str, content: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)
