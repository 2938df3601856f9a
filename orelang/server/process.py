"""The server's end of a worker process."""

import asyncio
import os
import pickle
import signal
import sys
from asyncio.subprocess import PIPE
from contextlib import suppress
from functools import cache

from orelang.host.lifeline import blames_memory
from orelang.server.messages import HEADER, Key, Outcome, Request, framed


class Died(Exception):
    def __init__(self, last_words: str, *, out_of_memory: bool) -> None:
        super().__init__(last_words)
        self.out_of_memory = out_of_memory


@cache
def _lifeline() -> int:
    """The reading end of a pipe whose other end stays open for as long as this process lives."""
    return os.pipe()[0]


class WorkerProcess:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self._last_words = asyncio.ensure_future(self._listen())
        self.held: set[Key] = set()

    @staticmethod
    async def start(megabytes: int) -> "WorkerProcess":
        """It takes requests once it has given its first `answer`."""
        # With -P, no module comes from the current folder, which may be a workspace that the user does not trust.
        command = [sys.executable, "-P", "-m", "orelang.server.worker", str(megabytes), str(_lifeline())]
        inherited = [_lifeline()] if os.name == "posix" else []
        process = asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE, stderr=PIPE, pass_fds=inherited)
        return WorkerProcess(await process)

    async def ask(self, request: Request) -> Outcome:
        assert self._process.stdin is not None
        self._process.stdin.write(framed(request))
        return await self.answer()

    async def answer(self) -> Outcome:
        """Raises `Died`."""
        assert self._process.stdout is not None
        try:
            header = await self._process.stdout.readexactly(HEADER.size)
            outcome: Outcome = pickle.loads(await self._process.stdout.readexactly(*HEADER.unpack(header)))
        except asyncio.IncompleteReadError:
            status, words = await self._process.wait(), await asyncio.shield(self._last_words)
            ending = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            raise Died(words.strip().rpartition("\n")[2] or str(ending), out_of_memory=blames_memory(words)) from None
        return outcome

    async def _listen(self) -> str:
        assert self._process.stderr is not None
        heard = b""
        while chunk := await self._process.stderr.read(4096):
            heard = (heard + chunk)[-4096:]
        return heard.decode(errors="replace")

    async def stop(self) -> None:
        with suppress(ProcessLookupError):
            self._process.kill()
        await self._process.wait()
