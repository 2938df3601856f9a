"""The REPL."""

import sys
from contextlib import closing


def main() -> int:
    from orelang.interactive.engine import start_engine
    from orelang.repl.shell import Shell

    with closing(start_engine()) as engine:
        if sys.stdin is not None and sys.stdin.isatty():
            from orelang.repl.terminal import converse

            return converse(Shell(engine))
        from orelang.repl.piped import read_through

        return read_through(Shell(engine))
