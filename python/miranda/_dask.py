"""Runs shards as Dask tasks. Dask places them, and runs again those of a worker that dies.

A task works on its shard for a slice of time, and splits what is then left. Its result goes to the
client at once, so a worker never holds anything but the work in hand.
"""

import math
import tempfile
import time
import uuid
import warnings
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path
from typing import Any

import distributed

from . import _native
from ._errors import InputError
from ._options import Search

SHARDS_PER_THREAD = 4
# Slices double as shards are split, so that a region which needs a long run at last gets one.
FIRST_SLICE = 4.0
PARTS = 4
# How long after a timeout the tasks may take to hand in what they have.
GRACE = 5.0
_POLL = 0.02


def solve(
    client: distributed.Client,
    question: _native.Question,
    search: Search,
    resume: bytes | Path | None,
    output: Path | None,
) -> tuple[tuple[str, str, str], bytes]:
    if not isinstance(client, distributed.Client) or client.asynchronous:
        raise TypeError("client must be a distributed.Client that is not asynchronous")
    effort = search.effort()
    deadline = time.monotonic() + (math.inf if search.timeout is None else search.timeout)
    # An adaptive cluster has no workers until there are tasks.
    threads: Any = _untyped(client).nthreads()
    count = SHARDS_PER_THREAD * max(1, sum(threads.values()))
    # Beside the certificate there is room for its parts, and a bad path fails before any work.
    beside = output.parent if output and (output.is_file() or not output.exists()) else None
    if output and output.is_dir():
        raise IsADirectoryError(f"cannot write {output}: it is a folder")
    with tempfile.TemporaryDirectory(prefix=".miranda-", dir=beside) as folder:
        run = _Run(client, search, deadline, Path(folder))
        shards = _native.split(question, resume, count, effort, run.files[0])
        try:
            run.finish(shards)
        except BaseException:
            # As after Ctrl-C without a cluster, the file gets all that has been proved.
            if output:
                _native.merge(run.files, output)
            raise
        return _native.merge(run.files, output)


def _untyped(value: object) -> Any:
    """Few of Dask's functions have annotations."""
    return value


def _advance(
    shard: bytes, search: Search, seconds: float, end: float, version: str
) -> tuple[bytes, list[bytes]]:
    """The task. It may wait long in a queue, so the timeout is given as a time of day."""
    if version != _native.VERSION:
        raise InputError(f"the client has Miranda {version}, and a worker {_native.VERSION}")
    left = max(0.0, end - time.time())
    effort = replace(search, threads=1, timeout=min(seconds, left)).effort()
    return _native.advance(shard, PARTS if left > seconds else 0, effort)


class _Run:
    def __init__(
        self, client: distributed.Client, search: Search, deadline: float, folder: Path
    ) -> None:
        self.files = [folder / "base.bin"]
        self._client, self._search, self._deadline = _untyped(client), search, deadline
        self._generations: dict[distributed.Future[Any], int] = {}
        self._arrivals = _untyped(distributed.as_completed)(loop=client.loop)

    def finish(self, shards: list[bytes]) -> None:
        try:
            self._submit(shards, 0)
            while self._generations and time.monotonic() < self._deadline + GRACE:
                if self._client.status in ("closing", "closed"):
                    raise ConnectionError("the Dask client has been closed")
                # Dask's iterator cannot wait for a limited time and then go on.
                if not self._arrivals.has_ready():
                    time.sleep(_POLL)
                for future in self._arrivals.next_batch(block=False):
                    self._collect(future)
        finally:
            for future in self._generations:
                _untyped(future).release()

    def _submit(self, shards: list[bytes], generation: int) -> None:
        end = time.time() + self._deadline - time.monotonic()
        for shard in shards:
            future = self._client.submit(
                _advance,
                *(shard, self._search, FIRST_SLICE * 2**generation, end, _native.VERSION),
                key=f"miranda-{uuid.uuid4().hex}",
                # What has run long before is the likeliest to be the last to end.
                priority=generation,
            )
            self._generations[future] = generation
            self._arrivals.add(future)

    def _collect(self, future: Any) -> None:
        # A result whose worker has died since is computed again, which may outlast the timeout.
        left = self._deadline + GRACE - time.monotonic()
        generation = self._generations.pop(future)
        try:
            result, rest = future.result(None if left == math.inf else max(left, 1.0))
        except (distributed.KilledWorker, CancelledError, distributed.TimeoutError) as error:
            message = f"a shard is lost, and its regions stay undecided: {error!r}"
            warnings.warn(message, RuntimeWarning, stacklevel=5)
            return
        finally:
            future.release()
        path = self.files[0].with_name(f"{len(self.files)}.shard")
        path.write_bytes(result)
        self.files.append(path)
        self._submit(rest, generation + 1)
