"""Serve one job's page on this computer."""

import asyncio
import socket
import sys
import threading
from pathlib import Path
from urllib.parse import parse_qsl

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from n2post.errors import InputError
from n2post.exports.files.grid import MOST_BYTES
from n2post.page.guard import Guard
from n2post.page.outputs import OPENED
from n2post.page.rendering import TEMPLATES
from n2post.page.session import Session

LOOPBACK = "127.0.0.1"
MOST_ASKED_BYTES = 2_000_000
_STATIC = {
    "page.js": "text/javascript",
    "morph.js": "text/javascript",
    "curve.js": "text/javascript",
    "page.css": "text/css",
    "icon.svg": "image/svg+xml",
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_WITH_POLICY = _HEADERS | {"Content-Security-Policy": _POLICY}


async def _body(request: Request, most: int) -> bytes:
    """Return a request's body, or a little more than `most` bytes of it."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most:
            break
    return bytes(body)


def _routes(session: Session) -> list[Route]:
    def shell(request: Request) -> Response:
        html = TEMPLATES.get_template("shell.html").render(token=session.token)
        return Response(html, 200, _WITH_POLICY, "text/html")

    def news(request: Request) -> Response:
        return JSONResponse(session.news(), headers=_HEADERS)

    def diagram(request: Request) -> Response:
        asked = request.query_params
        svg = session.diagram(asked.get("case", ""), asked.get("plot", ""))
        return Response(svg, 200 if svg else 404, _HEADERS, "image/svg+xml")

    def copy(request: Request) -> Response:
        name = {"Content-Disposition": 'attachment; filename="project (copy).xlsx"'}
        return Response(session.copy(), 200, _HEADERS | name, OPENED["results.xlsx"])

    def file(request: Request) -> Response:
        name = request.path_params["name"]
        if name in _STATIC:
            path = Path(__file__).parent / "static" / name
            return Response(path.read_bytes(), 200, _HEADERS, _STATIC[name])
        data = session.output(name)
        if data is None:
            return Response("There is no such file.", 404, _HEADERS, "text/plain")
        return Response(data, 200, _HEADERS, OPENED[name])

    async def act(request: Request) -> Response:
        body = await _body(request, MOST_ASKED_BYTES)
        if len(body) > MOST_ASKED_BYTES:
            return JSONResponse({"failure": "That is too much at once. Paste less."}, 413)
        asked = dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
        return JSONResponse(await run_in_threadpool(session.respond, asked), headers=_HEADERS)

    async def drop(request: Request) -> Response:
        """The browser sends only the size of a file that it knows to be too large."""
        data = await _body(request, MOST_BYTES)
        asked = request.query_params
        size = asked.get("size", "")
        stated = int(size) if size.isdecimal() else 0
        await run_in_threadpool(
            session.receive, asked.get("file", ""), max(stated, len(data)), data
        )
        return JSONResponse({}, headers=_HEADERS)

    return [
        Route("/", shell),
        Route("/news", news),
        Route("/diagram", diagram),
        Route("/copy", copy),
        Route("/act", act, methods=["POST"]),
        Route("/drop", drop, methods=["POST"]),
        Route("/{name}", file),
    ]


def _listening(port: int) -> socket.socket:
    try:
        if sys.platform != "win32":
            return socket.create_server((LOOPBACK, port))
        own = socket.socket()
        own.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        own.bind((LOOPBACK, port))
        own.listen()
        return own
    except OSError:
        raise InputError(
            f"Port {port} is in use or reserved. Choose another, or leave --port out."
        ) from None


class Page:
    """The page is there from the moment this is made until `close`. Port 0 is any free one."""

    def __init__(self, folder: Path, port: int = 0) -> None:
        listening = _listening(port)
        self.session = Session(folder)
        listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or answers may wait
        port = listening.getsockname()[1]
        self.address = f"http://{LOOPBACK}:{port}/?token={self.session.token}"
        routed = Starlette(
            routes=_routes(self.session),
            exception_handlers={ClientDisconnect: lambda *_: Response(status_code=400)},
        )
        app = Guard(routed, port, self.session.token)
        config = uvicorn.Config(
            app,
            log_config=None,  # uvicorn's own needs a console
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
        )
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._serve, args=(listening,), daemon=True)
        self._thread.start()

    def _serve(self, listening: socket.socket) -> None:
        """Windows's usual loop prints a traceback whenever a browser drops a connection."""
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(self._server.serve([listening]))

    def close(self) -> None:
        """Let a save that is under way finish, and stop."""
        self._server.should_exit = True
        self._thread.join()
