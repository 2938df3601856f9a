"""Faults as a Python program meets them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from orelang.errors import Fault
from orelang.language import diagnostics
from orelang.language.faults import Mistake
from orelang.language.report import diagnostic_text
from orelang.language.syntax.source import Source


@dataclass(frozen=True)
class Diagnostic:
    """One fault. Lines and columns count from 1, and are None where the fault is in no script."""

    code: str
    message: str
    line: int | None = None
    column: int | None = None
    end_line: int | None = None
    end_column: int | None = None


class OreError(Exception):
    """A script or an operation has failed. `values` are those that the script had printed."""

    def __init__(self, message: str, diagnostics: Iterable[Diagnostic] = (), values: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)
        self.values = list(values)


def script_error(faults: Sequence[diagnostics.Diagnostic], source: Source, values: Iterable[Any] = ()) -> OreError:
    found = [
        Diagnostic(each.code, each.message, *source.location(each.span.start), *source.location(each.span.end))
        for each in faults
    ]
    return OreError("\n".join(diagnostic_text(each, source) for each in faults), found, values)


@contextmanager
def as_ore_error() -> Iterator[None]:
    """For work that has no script."""
    try:
        yield
    except (Fault, Mistake) as fault:
        if isinstance(fault, Mistake):
            found = Diagnostic(fault.diagnostic.code, fault.diagnostic.message)
        else:
            found = Diagnostic(fault.code, str(fault))
        raise OreError(f"error[{found.code}]: {found.message}", [found]) from None
