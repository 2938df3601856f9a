"""The REPL in a pseudo-terminal, judged by what is on the screen."""

import json
import os
import signal

import pexpect
import pyte
import pytest

from tests.accidents import ENDLESS, ORE, descendants, eventually, have_ended

ENTER, UP, TAB, CTRL_C, CTRL_D, CTRL_R = "\r", "\x1b[A", "\t", "\x03", "\x04", "\x12"


class Terminal:
    def __init__(self, folder, **environment):
        self.screen = pyte.Screen(80, 50)
        self._stream = pyte.Stream(self.screen)
        environment = {**os.environ, "TERM": "xterm", "XDG_STATE_HOME": str(folder), "NO_COLOR": "", **environment}
        self.process = pexpect.spawn(ORE, cwd=folder, env=environment, dimensions=(50, 80), encoding="utf-8")
        self.screen.write_process_input = self.process.send
        self.wait_for_prompt()

    @property
    def text(self):
        try:
            while True:
                self._stream.feed(self.process.read_nonblocking(65536, 0))
        except (pexpect.TIMEOUT, pexpect.EOF):
            return "\n".join(line.rstrip() for line in self.screen.display).strip()

    def type(self, keys, until):
        self.process.send(keys)
        eventually(lambda: until in self.text, lambda: self.text)

    def enter(self, line, until, prompt="QQ>"):
        self.type(line + ENTER, until)
        self.wait_for_prompt(prompt)

    def wait_for_prompt(self, prompt="QQ>"):
        eventually(lambda: self.text.endswith(prompt), lambda: self.text)

    def leave(self):
        self.process.send(CTRL_D)
        self.process.expect(pexpect.EOF)
        self.process.close()
        return self.process.exitstatus


@pytest.fixture
def start(tmp_path):
    started = []
    yield lambda **environment: started.append(Terminal(tmp_path, **environment)) or started[-1]
    for terminal in started:
        terminal.process.close(force=True)


def test_writing(start):
    terminal = start()
    terminal.enter("ring Weyl = QQ(t)[D; d/dt]", "Weyl>", "Weyl>")
    assert [terminal.screen.buffer[1][column].fg for column in (4, 9, 16)] == ["magenta", "default", "brown"]
    terminal.enter(f"matrix A = [1, D{ENTER}t, t*D]", " ... t, t*D]", "Weyl>")
    terminal.type("transp", "transpose(A)")
    terminal.enter(f"{TAB}(A)", "[1,   t\n D, t*D]", "Weyl>")
    terminal.type("ginv(A, ", "equations = {1}")
    terminal.type(CTRL_C + ":va", "lists your names")
    terminal.enter("rs", "A    : 2×2 matrix over QQ(t)[D; d/dt] = [1, D; t, t*D]", "Weyl>")
    terminal.enter("\x1b[200~let b = 1\nuse QQ\n1/0\x1b[201~", "error[not-invertible]", "Weyl>")
    terminal.enter("b", "b is not defined", "Weyl>")
    terminal.enter(":reset", "\nQQ>")
    assert terminal.leave() == 0


def test_a_huge_value_is_cut_until_asked_for(start):
    terminal = start()
    terminal.enter("[1000*r + c for r in 1..300, c in 1..3]", "300×3 matrix over QQ, shown in part")
    assert "300003]" in terminal.text and "290001" not in terminal.text
    terminal.enter(":show", "290001")


def test_ctrl_c_loses_nothing_and_no_process_is_left(start):
    terminal = start()
    for attempt in (1, 2):
        terminal.enter(f"let a{attempt} = {attempt}\x1b{ENTER}print 111*{attempt}", f"{111 * attempt}\nQQ>")
        terminal.type(f"let a1 = {ENDLESS}{ENTER}", "Ctrl-C stops")
        terminal.process.send(CTRL_C)
        terminal.wait_for_prompt("interrupted; nothing has changed\nQQ>")
    terminal.enter("1000*a1 + a2", "1002")
    workers = descendants(terminal.process.pid)
    assert terminal.leave() == 0 and workers and have_ended(workers)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGHUP])
def test_work_ends_with_the_repl(start, ending):
    terminal = start()
    terminal.type(ENDLESS + ENTER, "Ctrl-C stops")
    workers = descendants(terminal.process.pid)
    assert len(workers) == 2
    terminal.process.kill(ending)
    eventually(lambda: have_ended(workers))


def test_history_is_kept(start, tmp_path):
    path = tmp_path / "orelang/history"
    path.parent.mkdir()
    path.write_bytes(b'"6*7"\n{"later": "format"}\n\xff\n"cut sho')
    terminal = start()
    terminal.enter(f"[1, 2{ENTER}3, 4] # λ", " 3, 4]\nQQ>")
    assert terminal.leave() == 0
    assert json.loads(path.read_bytes().splitlines()[-1]) == "[1, 2\n3, 4] # λ"
    terminal = start()
    terminal.type(UP, "3, 4] # λ")
    terminal.process.send(CTRL_C)
    terminal.wait_for_prompt()
    terminal.type(CTRL_R + "6*", "6*7")
    terminal.type(ENTER + ENTER, "42")


def test_without_a_place_for_the_history(start, tmp_path):
    (tmp_path / "orelang").touch()
    terminal = start()
    terminal.enter("6*7", "42")
    terminal.enter("6*8", "48")
    assert terminal.text.count("the history is not kept") == 1


def test_a_dumb_terminal(start):
    terminal = start(TERM="dumb")
    terminal.enter(f"6*{ENTER}7", "42")
    assert terminal.leave() == 0
