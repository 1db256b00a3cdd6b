"""Serves the page on the loopback address."""

import os
import secrets
import socket
from types import FrameType

import uvicorn

from .guard import Guard
from .routes import application
from .workspace import Workspace

_LOOPBACK = "127.0.0.1"
# When the server stops, it waits this long for a request that is stuck.
_SECONDS_TO_END = 5


class Server(uvicorn.Server):
    """It listens from the moment that it is made, so its `address` can be opened before `run`."""

    def __init__(self, workspace: Workspace, port: int = 0) -> None:
        try:
            self.listener = socket.create_server((_LOOPBACK, port))
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else error
            raise OSError(f"cannot listen on port {port}: {cause}") from None
        # Or a small answer waits 40 ms for the acknowledgement of its headers.
        self.listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port, token = self.listener.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://{_LOOPBACK}:{port}/{token}/"
        self._workspace = workspace
        super().__init__(
            uvicorn.Config(
                Guard(application(workspace, token), port, token),
                log_level="error",
                access_log=False,
                lifespan="off",
                ws="none",
                proxy_headers=False,
                server_header=False,
                timeout_graceful_shutdown=_SECONDS_TO_END,
            )
        )

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._workspace.cancel(for_good=True)
        super().handle_exit(sig, frame)
