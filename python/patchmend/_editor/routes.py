"""The requests that the page makes. They are private to it, and none names a path."""

import json
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any, BinaryIO

from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, Response
from starlette.routing import Mount, Route

from .._core import Region
from .._problem.checks import LONGEST_SIDE, whole_number
from .document import LONGEST_NAME, ConflictError, Query
from .workspace import MOST_UPLOAD_BYTES, CancelledError, Workspace

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_TYPES |= {".svg": "image/svg+xml"}
_MOST_JSON_BYTES = 10**6
_FURTHEST_REACH = 2000
_BYTES = "application/octet-stream"
_STATUSES: dict[type[Exception], int] = {
    **dict.fromkeys((ValueError, TypeError, ImportError, ClientDisconnect), 400),
    **dict.fromkeys((ConflictError, CancelledError), 409),
    **dict.fromkeys((OSError, MemoryError), 500),
}


def _json(value: object, status: int = 200) -> Response:
    """In ASCII, since a file's name need not be valid Unicode."""
    return Response(json.dumps(value), status, media_type="application/json")


async def _failure(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    status = next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
    cause = "not enough memory" if isinstance(error, MemoryError) else str(error)
    return _json({"error": cause, "cancelled": isinstance(error, CancelledError)}, status)


async def _chunks(request: Request, limit: int) -> AsyncIterator[bytes]:
    too_large = HTTPException(413, f"the limit is {limit / 10**6:,g} MB")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    async for chunk in request.stream():
        if (limit := limit - len(chunk)) < 0:
            raise too_large
        yield chunk


@asynccontextmanager
async def _uploaded(request: Request) -> AsyncIterator[BinaryIO]:
    with tempfile.TemporaryFile() as file:
        async for chunk in _chunks(request, MOST_UPLOAD_BYTES):
            file.write(chunk)
        file.seek(0)
        yield file


def _object(text: bytes | str) -> dict[str, Any]:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise ValueError("the request must be a JSON object")
    return fields


async def _fields(request: Request) -> dict[str, Any]:
    return _object(b"".join([chunk async for chunk in _chunks(request, _MOST_JSON_BYTES)]))


def _integers(query: Query, *names: str) -> list[int]:
    return [whole_number(it, int(query.get(it, "")), -LONGEST_SIDE, LONGEST_SIDE) for it in names]


class _Handlers:
    """Starlette runs those that are not `async` on threads."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._files = {it.name: it for it in _PAGE.iterdir() if it.suffix in _TYPES}

    def file(self, request: Request) -> Response:
        if not (path := self._files.get(request.path_params.get("name", "index.html"))):
            raise HTTPException(404)
        return Response(path.read_bytes(), media_type=_TYPES[path.suffix])

    def options(self, request: Request) -> Response:
        return _json(self._workspace.options())

    def state(self, request: Request) -> Response:
        return _json(self._workspace.state())

    def progress(self, request: Request) -> Response:
        return _json(self._workspace.progress())

    def pixels(self, request: Request) -> Response:
        query = request.query_params
        level, *sides = _integers(query, "level", "left", "top", "right", "bottom")
        document = self._workspace.document(query.get("key"))
        return Response(document.pixels(query, level, sides), media_type=_BYTES)

    def image(self, request: Request) -> Response:
        query = request.query_params
        data, kind = self._workspace.document(query.get("key")).image(query)
        return Response(data, media_type=kind)

    def fill(self, request: Request) -> Response:
        """The one at a point, or else within a reach of it."""
        query = request.query_params
        x, y, reach = _integers(query, "x", "y", "reach")
        point, document = Region((y, x, y + 1, x + 1)), self._workspace.document(query.get("key"))
        near = point.dilated(whole_number("reach", reach, 0, _FURTHEST_REACH))
        return _json({"fill": document.fill_at(point, query) or document.fill_at(near, query)})

    def handed(self, request: Request) -> Response:
        name, path, _, on_sent = self._workspace.handed(request.query_params.get("ticket", ""))
        after = BackgroundTask(on_sent)
        return FileResponse(str(path), media_type=_BYTES, filename=name, background=after)

    def cancel(self, request: Request) -> Response:
        self._workspace.cancel()
        return _json({})

    async def open(self, request: Request) -> Response:
        query = request.query_params
        dropped = _integers(query, "dropped")[0] if "dropped" in query else None
        async with _uploaded(request) as file:
            name = query.get("name", "")
            return _json(await run_in_threadpool(self._workspace.open, file, name, dropped))

    async def load(self, request: Request) -> Response:
        """The body is the file, so the other fields are in the query."""
        query = request.query_params
        name, fields = query.get("name", "")[-LONGEST_NAME:], _object(query.get("fields", ""))
        async with _uploaded(request) as file:
            return _json(await run_in_threadpool(self._workspace.load, file, name, fields))

    async def edit(self, request: Request) -> Response:
        return _json(await run_in_threadpool(self._workspace.edit, await _fields(request)))

    async def save(self, request: Request) -> Response:
        return _json(await run_in_threadpool(self._workspace.save, await _fields(request)))

    async def download(self, request: Request) -> Response:
        """The file, or for a large one a ticket by which it is `handed` over."""
        download = await run_in_threadpool(self._workspace.download, await _fields(request))
        about = {"name": download.name, "warnings": download.warnings}
        if isinstance(download.contents, Path):
            return _json(about | {"ticket": self._workspace.hand_over(download)})
        download.on_sent()
        headers = {"Patchmend-File": json.dumps(about)}
        return Response(download.contents, headers=headers, media_type=_BYTES)


def application(workspace: Workspace, token: str) -> Starlette:
    handlers = _Handlers(workspace)
    reading = "options", "state", "progress", "pixels", "image", "fill", "handed"
    acting = "open", "load", "edit", "cancel", "save", "download"
    routes = [
        Route("/", handlers.file),
        Route("/{name}", handlers.file),
        *(Route(f"/api/{it}", getattr(handlers, it)) for it in reading),
        *(Route(f"/api/{it}", getattr(handlers, it), methods=["POST"]) for it in acting),
    ]
    return Starlette(
        routes=[Mount(f"/{token}", routes=routes)],
        exception_handlers=dict.fromkeys([*_STATUSES, HTTPException], _failure),
    )
