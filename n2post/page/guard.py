"""Let nobody in but the user's own browser: not another user, and not another web site."""

import secrets

from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

HTTP_PORT = 80
"""A browser leaves this port out of the Host header."""
REFUSAL = 'Refused. Use the whole address that "n2post open" printed, with its token.'


class Guard:
    """Stands before every route.

    The token is in each address, not in a cookie, which other ports of this computer would get too.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token.encode()
        suffix = "" if port == HTTP_PORT else f":{port}"
        self._hosts = {f"{name}{suffix}" for name in ("127.0.0.1", "localhost")}

    def _admits(self, connection: HTTPConnection) -> bool:
        host, token = connection.headers.get("host"), connection.query_params.get("token", "")
        is_same_site = all(
            each == f"http://{host}" for each in connection.headers.getlist("origin")
        )
        return (
            host in self._hosts
            and is_same_site
            and secrets.compare_digest(token.encode(), self._token)
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":  # the page has no use for a websocket
            await send({"type": "websocket.close"})
        elif self._admits(HTTPConnection(scope)):
            await self._app(scope, receive, send)
        else:
            await PlainTextResponse(REFUSAL, 403)(scope, receive, send)
