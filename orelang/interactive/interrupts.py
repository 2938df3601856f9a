"""Who hears Ctrl-C. An exception at any moment could leave work half done, so it is raised only on request."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager


@contextmanager
def on_interrupt(handler: Callable[..., object]) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():  # which alone gets signals
        yield
        return
    usual = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def interruptible() -> AbstractContextManager[None]:
    return on_interrupt(signal.default_int_handler)


def uninterruptible() -> AbstractContextManager[None]:
    return on_interrupt(lambda *_: None)
