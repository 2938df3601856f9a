"""Standard output and error, whatever they are connected to."""

import codecs
import io
import os
import sys
from contextlib import suppress
from typing import TextIO

from orelang.host import status

_ASCII = {"×": "x", "…": "...", "†": "+", "·": "*", "−": "-", "→": "->", "≥": ">=", "≤": "<=", "σ": "sigma"}


def tolerate_any_encoding() -> None:
    codecs.register_error("ore", _spell_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115 - stands in for a closed stream until exit
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ore")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    characters = error.object[error.start : error.end]
    return "".join(_ASCII.get(each) or ascii(each)[1:-1] for each in characters), error.end


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def complain(message: str) -> None:
    from orelang.render.terminal import printable

    with suppress(OSError):
        print(f"ore: {printable(message)}", file=sys.stderr, flush=True)


def last_words(failure: Exception) -> int:
    """Says why the command ends early, and gives the exit status."""
    if isinstance(failure, OSError):
        # Python flushes once more at exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(failure, BrokenPipeError):
            return status.OK
        complain(f"cannot write the results: {failure.strerror or failure}")
        return status.WRONG_CALL
    if isinstance(failure, MemoryError):
        complain("out of memory")
        return status.SCRIPT_ERROR
    report_our_fault(failure)
    return status.OUR_FAULT


def show_traceback_on_request(failure: Exception) -> None:
    if os.environ.get("ORE_TRACEBACK"):
        sys.excepthook(type(failure), failure, failure.__traceback__)


def report_our_fault(failure: Exception, place: str = "") -> None:
    show_traceback_on_request(failure)
    complain(
        f"{place}internal error ({type(failure).__name__}: {failure})\n"
        "This is a fault of orelang, not of your script. Please report it, with the script."
    )
