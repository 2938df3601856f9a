"""Runs work in a forked process and watches it.

FLINT keeps the interpreter's lock during a call, sees no signal, and aborts the process when memory runs out. Only
another process can therefore keep a deadline, obey Ctrl-C at once, and still say what happened.
"""

import mmap
import os
import select
import signal
import struct
import sys
import time
from collections.abc import Callable
from typing import NoReturn

from orelang.errors import OUT_OF_MEMORY
from orelang.host import status, streams
from orelang.host.lifeline import blames_memory, die_with_parent

_PLACE = struct.Struct("qq")
_TICK = 0.25
_PATIENCE = 1.0
_ERASE_LINE = "\r\x1b[K"


class Stopped(Exception):
    """The work ran out of time or memory."""


class Crashed(Exception):
    """The work's process died for another reason."""


class Progress:
    """Memory that both processes see: the range being worked on, and whether the terminal shows a line about it."""

    def __init__(self) -> None:
        self._memory = mmap.mmap(-1, _PLACE.size + 1)

    def reach(self, span: tuple[int, int]) -> None:
        _PLACE.pack_into(self._memory, 0, *span)

    @property
    def place(self) -> tuple[int, int]:
        start, end = _PLACE.unpack_from(self._memory)
        return start, end

    def show(self, text: str) -> None:
        self._memory[_PLACE.size] = 1
        print(_ERASE_LINE + text, end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._memory[_PLACE.size]:
            self._memory[_PLACE.size] = 0
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)


def supervise(work: Callable[[], int], progress: Progress, timeout: float | None, locate: Callable[[], str]) -> int:
    """The exit status of `work`. `locate` words the place it has reached, for the line shown on a terminal."""
    if not hasattr(os, "fork"):
        if timeout is not None:
            streams.complain("--timeout needs a system with fork, such as Linux, macOS or WSL")
            return status.WRONG_CALL
        return work()
    noise, noise_inlet = os.pipe()
    lifeline, lifeline_inlet = os.pipe()
    # Held back until each side is ready for it, so that Ctrl-C can never leave the child behind.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    child = os.fork()
    if child == 0:
        os.close(lifeline_inlet)
        _work_as_child(work, noise_inlet, lifeline)
    try:
        os.close(noise_inlet)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        heard = _watch(noise, progress, timeout, locate)
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        ending = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        progress.erase()
        for descriptor in (noise, lifeline, lifeline_inlet):
            os.close(descriptor)
    return _judge(ending, heard)


def _work_as_child(work: Callable[[], int], noise_inlet: int, lifeline: int) -> NoReturn:
    outcome = status.OUR_FAULT
    try:
        die_with_parent(lifeline)
        _divert_native_output(noise_inlet)
        outcome = work()
    except Exception as failure:
        outcome = streams.last_words(failure)
    finally:
        os._exit(outcome)


def _divert_native_output(noise_inlet: int) -> None:
    """What C libraries write as they die goes to the parent, not among the results."""
    for name, descriptor in (("stdout", 1), ("stderr", 2)):
        old = getattr(sys, name)
        new = open(os.dup(old.fileno()), "w", buffering=1, encoding=old.encoding, errors=old.errors)  # noqa: SIM115
        setattr(sys, name, new)
        os.dup2(noise_inlet, descriptor)


def _watch(noise: int, progress: Progress, timeout: float | None, locate: Callable[[], str]) -> str:
    """Waits until the child ends, and returns the last of its native output."""
    started, heard = time.monotonic(), b""
    visible = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    while True:
        elapsed = time.monotonic() - started
        if timeout is not None and elapsed >= timeout:
            raise Stopped(f"stopped here after {timeout:g} s, the time allowed by --timeout")
        if visible and elapsed >= _PATIENCE:
            progress.show(f"{locate()}, {elapsed:.0f} s")
        if select.select([noise], [], [], _TICK if timeout is None else min(_TICK, timeout - elapsed))[0]:
            if not (chunk := os.read(noise, 4096)):
                return heard.decode(errors="replace")
            heard = (heard + chunk)[-4096:]


def _judge(ending: int, heard: str) -> int:
    # The kernel's answer to a process that fills the machine is SIGKILL.
    if ending == -signal.SIGKILL or (ending != 0 and blames_memory(heard)):
        raise Stopped(OUT_OF_MEMORY)
    if ending == -signal.SIGXCPU:
        raise Stopped("this needs more processor time than the system allows")
    if ending < 0:
        raise Crashed(f"{signal.strsignal(-ending)} {' '.join(heard.split())}".strip())
    return ending
