"""Ties a process that computes to the one that watches it."""

import os


def die_with_parent(lifeline: int) -> None:
    """`lifeline` is the reading end of a pipe whose other end only the parent holds, and never writes to.

    The pipe closes however the parent ends. The kernel then sends SIGIO, which is fatal even inside FLINT.
    """
    import fcntl

    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def blames_memory(last_words: str) -> bool:
    """Whether what a process wrote as it died is FLINT's, GMP's or the loader's way to say that memory ran out."""
    return any(word in last_words.lower() for word in ("alloc", "memory", "failed to map"))
