"""The server as an editor with few capabilities, or bad manners, meets it."""

import json
import subprocess
import sys

import pytest

from tests.server.conftest import CONFIG
from tests.server.editing import PATIENCE

DOCUMENT = {"textDocument": {"uri": "untitled:1"}}
CURSOR = {**DOCUMENT, "position": {"line": 1, "character": 1}}


class Editor:
    def __init__(self, server):
        self.server = server

    def send(self, method, params=None, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def ask(self, method, params=None):
        """The result, or the code of the error."""
        self.send(method, params, id=method)
        while True:
            headers = list(iter(lambda: self.server.stdout.readline().strip(), b""))
            message = json.loads(self.server.stdout.read(int(headers[0].split(b":")[1])))
            if message.get("id") == method:
                return message["error"]["code"] if "error" in message else message["result"]

    def start(self, capabilities, process=None):
        self.ask("initialize", {"processId": process, "capabilities": capabilities})
        item = {"uri": "untitled:1", "languageId": "ore", "version": 1, "text": "let a = [1, 2]\npinv(a)"}
        self.send("textDocument/didOpen", {"textDocument": item})


@pytest.fixture
def editor():
    with subprocess.Popen(CONFIG.server_command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        yield Editor(server)
        server.kill()


def test_every_request_is_answered(editor):
    assert editor.ask("textDocument/hover", CURSOR) == -32002
    editor.start({})
    assert editor.ask("textDocument/hover", DOCUMENT) == -32602
    assert editor.ask("shutdown") is None
    assert editor.ask("textDocument/hover", CURSOR) == -32600
    editor.send("exit")
    assert editor.server.wait(PATIENCE) == 0


def test_plain_text_and_a_flat_outline(editor):
    editor.start({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}})
    contents = editor.ask("textDocument/hover", CURSOR)["contents"]
    assert contents["kind"] == "plaintext"
    assert contents["value"].startswith("pinv(A") and "```" not in contents["value"]
    [symbol] = editor.ask("textDocument/documentSymbol", DOCUMENT)
    assert (symbol["name"], symbol["location"]["uri"]) == ("a", "untitled:1")


def test_the_server_ends_with_the_editor_although_its_input_stays_open(editor):
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as process:
        editor.start({}, process.pid)
    assert editor.server.wait(PATIENCE) == 1
