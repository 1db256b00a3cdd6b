"""The requests that the page makes. They are private to it, and none names a path."""

import json
import tempfile
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Mount, Route

from .workspace import MOST_UPLOAD_BYTES, CancelledError, ConflictError, Workspace

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_TYPES |= {".svg": "image/svg+xml"}
_MOST_JSON_BYTES = 10**6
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


async def _fields(request: Request) -> dict[str, Any]:
    body = b"".join([chunk async for chunk in _chunks(request, _MOST_JSON_BYTES)])
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise ValueError("the request must be a JSON object")
    return fields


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

    def pixels(self, request: Request) -> Response:
        query = request.query_params
        numbers = [int(query.get(it, "")) for it in ("level", "left", "top", "right", "bottom")]
        document = self._workspace.document(query.get("key"))
        return Response(document.pixels(query.get("layer", ""), *numbers), media_type=_BYTES)

    def cancel(self, request: Request) -> Response:
        self._workspace.cancel()
        return _json({})

    async def open(self, request: Request) -> Response:
        with tempfile.TemporaryFile() as file:
            async for chunk in _chunks(request, MOST_UPLOAD_BYTES):
                file.write(chunk)
            file.seek(0)
            name = request.query_params.get("name", "")
            return _json(await run_in_threadpool(self._workspace.open, file, name))

    async def edit(self, request: Request) -> Response:
        return _json(await run_in_threadpool(self._workspace.edit, await _fields(request)))

    def _save(self, fields: dict[str, Any]) -> Response:
        with self._workspace.working():
            return _json({"warnings": self._workspace.document(fields.get("key")).save()})

    async def save(self, request: Request) -> Response:
        return await run_in_threadpool(self._save, await _fields(request))

    def _download(self, fields: dict[str, Any]) -> Response:
        with self._workspace.working():
            document, suffix = self._workspace.document(fields.get("key")), fields.get("suffix")
            name, data, notes = (
                document.download_mask() if fields.get("mask") else document.download(suffix)
            )
        about = json.dumps({"name": name, "warnings": notes})
        return Response(data, headers={"Patchmend-File": about}, media_type=_BYTES)

    async def download(self, request: Request) -> Response:
        return await run_in_threadpool(self._download, await _fields(request))


def application(workspace: Workspace, token: str) -> Starlette:
    handlers = _Handlers(workspace)
    reading = handlers.options, handlers.state, handlers.pixels
    acting = handlers.open, handlers.edit, handlers.cancel, handlers.save, handlers.download
    routes = [
        Route("/", handlers.file),
        Route("/{name}", handlers.file),
        *(Route(f"/api/{it.__name__}", it) for it in reading),
        *(Route(f"/api/{it.__name__}", it, methods=["POST"]) for it in acting),
    ]
    return Starlette(
        routes=[Mount(f"/{token}", routes=routes)],
        exception_handlers=dict.fromkeys([*_STATUSES, HTTPException], _failure),
    )
