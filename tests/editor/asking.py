"""Requests to the brush page's server, without a browser."""

import http.client
import json
from urllib.parse import urlencode, urlsplit

import numpy as np

RECT = {"action": "paint", "points": [[30, 20], [40, 28]]}


class Client:
    def __init__(self, server):
        self.address = urlsplit(getattr(server, "address", server))

    def ask(self, path, body=None, **headers):
        """A path is relative to the page, unless it starts with a slash."""
        connection = http.client.HTTPConnection(self.address.netloc, timeout=60)
        path = path if path.startswith("/") else self.address.path + path
        connection.request("GET" if body is None else "POST", path, body, headers)
        with connection.getresponse() as answer:
            answer.body = answer.read()
        connection.close()
        return answer

    @property
    def picture(self):
        return json.loads(self.ask("api/state").body)["picture"]

    def post(self, name, **fields):
        return self.ask(f"api/{name}", json.dumps({"key": self.picture["key"], **fields}))

    def edit(self, action, **fields):
        """The answer, which must be no refusal."""
        answer = self.post("edit", action=action, **fields)
        assert answer.status == 200, answer.body
        return json.loads(answer.body)

    def open(self, data, name, **more):
        return self.ask(f"api/open?{urlencode({'name': name, **more})}", data)

    def load(self, data, name, **fields):
        fields = json.dumps({"key": self.picture["key"], **fields})
        return self.ask(f"api/load?{urlencode({'name': name, 'fields': fields})}", data)

    def box(self, layer="now", level=0, sides=(0, 0, 72, 60), **more):
        query = dict(zip(("left", "top", "right", "bottom"), sides, strict=True))
        query |= {"key": self.picture["key"], "layer": layer, "level": level, **more}
        return self.ask(f"api/pixels?{urlencode(query)}")

    def shown(self, layer="now", level=0, sides=(0, 0, 72, 60)):
        values = np.frombuffer(self.box(layer, level, sides).body, np.uint8)
        return values.reshape(sides[3] - sides[1], sides[2] - sides[0], -1).astype(int)


def error(answer):
    return answer.status, json.loads(answer.body)["error"]
