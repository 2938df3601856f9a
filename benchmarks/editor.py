"""How long the editor waits for `ore lsp`: python benchmarks/editor.py [LINES…]

Times run from writing a message to reading its answer, with background evaluation switched on.
"""

import json
import statistics
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

URI = "file:///benchmark.ore"
ROUNDS = 15
HEAD = ["ring K = QQ(t)", "ring W = K[D; d/dt]"]
BLOCK = [
    "# case {n}",
    "matrix A{n} = [1, D + {n}; t, t*D^2 - 1]",
    "let G{n} = A{n}*transpose(A{n}) + eye(2)",
    "assert rank(A{n}) == 2",
    "degree(G{n}[1, 2]*D)",
]


class Editor:
    def __init__(self):
        command = [Path(sys.executable).with_name("ore"), "lsp"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.numbers = count(1)
        self.ask("initialize", {"capabilities": {}})

    def send(self, method, params, **fields):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, is_wanted):
        while True:
            length = int(self.server.stdout.readline().split()[1])
            while self.server.stdout.readline().strip():
                pass
            if is_wanted(message := json.loads(self.server.stdout.read(length))):
                return message

    def ask(self, method, params):
        self.send(method, params, id=(number := next(self.numbers)))
        return self.receive(lambda message: message.get("id") == number)["result"]

    def diagnostics_after(self, method, params, **document):
        version = next(self.numbers)
        self.send(method, {"textDocument": {"uri": URI, "version": version, **document}, **params})
        return self.receive(lambda message: message.get("params", {}).get("version") == version)["params"]

    def type_space(self, line):
        """It moves everything after it, which is the costly kind of edit."""
        place = {"line": line, "character": 0}
        change = {"range": {"start": place, "end": place}, "text": " "}
        assert not self.diagnostics_after("textDocument/didChange", {"contentChanges": [change]})["diagnostics"]

    def complete(self, line):
        params = {"textDocument": {"uri": URI}, "position": {"line": line, "character": 0}}
        assert self.ask("textDocument/completion", params)["items"]

    def wait_for_results(self):
        while self.ask("ore/results", {"textDocument": {"uri": URI}})["state"] == "running":
            time.sleep(0.5)

    def close(self):
        self.ask("shutdown", None)
        self.send("exit", None)
        self.server.wait()


def milliseconds(action, *arguments):
    times = []
    for _ in range(ROUNDS):
        time.sleep(0.15)
        started = time.perf_counter()
        action(*arguments)
        times.append(time.perf_counter() - started)
    return f"{1000 * statistics.median(times):.0f}"


def measure(size):
    lines = [*HEAD, *(line.format(n=n) for n in range(size // len(BLOCK)) for line in BLOCK)][:size]
    editor = Editor()
    editor.diagnostics_after("textDocument/didOpen", {}, languageId="ore", text="\n".join(lines) + "\n")
    editor.wait_for_results()
    edits = [milliseconds(editor.type_space, line) for line in (0, size // 2, size - 1)]
    completion = milliseconds(editor.complete, size)
    editor.close()
    return [f"{size:,}", *edits, completion]


if __name__ == "__main__":
    print("| lines | edit at the top | in the middle | at the end | completion |\n| ---: | ---: | ---: | ---: | ---: |")
    for size in map(int, sys.argv[1:] or [1000, 10_000]):
        print(f"| {' | '.join(measure(size))} |", flush=True)
    print(f"\nMedian milliseconds of {ROUNDS}; for an edit, until its diagnostics arrive.")
