"""The one place where a faster routine for some rings plugs in beside the generic one."""

from collections.abc import Callable
from functools import update_wrapper
from importlib import import_module
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class accelerated(Generic[P, T]):
    """Wraps a generic algorithm.

    A routine registered with `.fast` takes the same arguments, and returns None for a case that is not its own.
    Later routines are tried first. `.generic` stays reachable so that tests can compare the two.
    """

    def __init__(self, generic: Callable[P, T]) -> None:
        self.generic = generic
        self.routines: list[Callable[P, T | None]] = []
        update_wrapper(self, generic)

    def fast(self, routine: Callable[P, T | None]) -> Callable[P, T | None]:
        self.routines.insert(0, routine)
        return routine

    def on_demand(self, applies: Callable[..., bool], module: str, name: str) -> None:
        """Like `fast`, for a routine whose module is loaded only when `applies` first holds of the arguments."""

        @self.fast
        def routine(*args: P.args, **kwargs: P.kwargs) -> T | None:
            return getattr(import_module(module), name)(*args, **kwargs) if applies(*args, **kwargs) else None

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        for routine in self.routines:
            result = routine(*args, **kwargs)
            if result is not None:
                return result
        return self.generic(*args, **kwargs)
