"""The one kn-solve of this process, which answers each line with a line.

A reply has nothing that names its request. So a lock lets one request out at a time, and a
co-process is asked again only if its last reply was read to the end.
"""

from __future__ import annotations

import atexit
import functools
import os
import re
import shutil
import subprocess
import sys
import threading

_INSTALL = "In a clone of knapipe, run `go install ./cmd/...` and add Go's bin folder to PATH, or unpack a release and add its bin folder."


class Error(Exception):
    """kn-solve is missing or has failed, or else has refused an instance."""


@functools.cache
def _check_release(path: str) -> None:
    """An older kn-solve overlooks keys such as "quota", and would call a wrong answer optimal."""
    version = re.search(rb"stream format (\d+)", subprocess.run([path, "--version"], capture_output=True).stdout)
    if not version or int(version[1]) < 4:
        raise Error(f"{path} is too old for this package. {_INSTALL}")


class _Solver:
    def __init__(self, time_limit: float | None) -> None:
        path = shutil.which("kn-solve")
        if path is None:
            raise Error(f"kn-solve is not on PATH. {_INSTALL}")
        _check_release(path)
        command = [path, "--error-lines", "--format", "json", "--decimal-mark", "point"]  # a Decimal is sent as a string
        if time_limit is not None:
            command += ["--time-limit", f"{time_limit:.9f}"]
        # Ctrl-C reaches the co-process too, and would stop the search of some later call. It ignores that
        # signal if it starts so, and yet stays in our process group, to end with it.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
        else:
            command = ["/bin/sh", "-c", 'trap "" INT; exec "$@"', "sh", *command]
        # The pipes have no buffers, which a forked child could flush. The replies repeat all that standard error says.
        self.process = subprocess.Popen(
            command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, creationflags=flags
        )
        assert self.process.stdin and self.process.stdout
        self.requests, self.replies = self.process.stdin, self.process.stdout
        self.time_limit = time_limit
        self.owes_reply = False

    def ask(self, line: bytes) -> bytes:
        """Returns the reply, or nothing if the co-process has ended."""
        self.owes_reply = True
        try:
            while line:
                line = line[self.requests.write(line):]
        except OSError:
            pass  # it may have refused the line before it ended
        chunks = []
        while chunk := self.replies.read(1 << 16):
            chunks.append(chunk)
            if chunk.endswith(b"\n"):
                self.owes_reply = False
                return b"".join(chunks)
        return b""

    def let_go(self) -> None:
        self.requests.close()
        self.replies.close()


_solver: _Solver | None = None
_turn = threading.Lock()  # is held for a whole exchange
_starting = threading.Lock()  # keeps a fork from copying pipes that _solver does not hold yet


def exchange(line: bytes, time_limit: float | None) -> bytes:
    global _solver
    if time_limit is not None and not 1e-9 <= time_limit <= 1e9:
        raise ValueError(f"time_limit is {time_limit}: want a positive number of seconds, or None")
    with _turn:
        try:
            # One that has served before may have ended since, and then a new one gets the line.
            if (solver := _solver) and not solver.owes_reply and solver.time_limit == time_limit:
                if reply := solver.ask(line):
                    return reply
                if solver is not _solver:
                    raise Error("kn-solve was closed before it answered")
            close()
            with _starting:
                solver = _solver = _Solver(time_limit)
            if reply := solver.ask(line):
                return reply
            raise Error(f"kn-solve ended with the status {solver.process.wait()} before it answered")
        except BaseException:  # such as KeyboardInterrupt, after which nobody wants the search
            close()
            raise


@atexit.register
def close() -> None:
    """Ends the co-process, and frees its memory. The next call starts another."""
    global _solver
    solver, _solver = _solver, None
    if solver:
        solver.process.kill()
        solver.process.wait()
        solver.let_go()


def _after_fork() -> None:
    """The child leaves the parent's co-process alone. No thread of its own holds the turn."""
    global _solver, _turn
    if _solver:
        _solver.let_go()
        _solver.process.returncode = 0  # or Python would warn that the child has not waited for it
    _solver, _turn = None, threading.Lock()
    _starting.release()


if sys.platform != "win32":
    os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork)
