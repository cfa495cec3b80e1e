"""Times one problem on threads and on as many Dask worker processes, and times its check.

make python-build PYTHON_PROFILE=release
target/venv/bin/python python/dask_overhead.py [FILE] [--cores N] [--runs N]
"""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import distributed

import miranda


def economics(size: int) -> list[str]:
    """Morgan's economics model, known as Eco-n."""

    def equation(k: int) -> str:
        products = "".join(f" + x{i}*x{i + k}" for i in range(1, size - k))
        return f"(x{k}{products})*x{size} = {k}"

    total = " + ".join(f"x{i}" for i in range(1, size))
    return [*map(equation, range(1, size)), f"{total} = -1"]


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measure(
    solve: Callable[..., miranda.Result], client: distributed.Client, cores: int, runs: int
) -> None:
    ways = {"threads": partial(solve, threads=cores), "Dask": partial(solve, client=client)}
    seconds: dict[str, list[float]] = {way: [] for way in ways}
    with tempfile.TemporaryDirectory() as folder:
        # In turns, so that a change in the machine's load hits both alike.
        for _ in range(runs):
            for way, run in ways.items():
                seconds[way].append(timed(partial(run, output=Path(folder, way), check=False)))
        print("| engine | solve: median (least, most), s | certificate, MB | check, s | roots |")
        print("|---|---|---|---|---|")
        for way, times in seconds.items():
            path, start = Path(folder, way), time.perf_counter()
            result = miranda.check(path, threads=cores)
            checking = time.perf_counter() - start
            if not isinstance(result, miranda.Result) or not result.complete:
                raise SystemExit(f"the result on {way} is not complete")
            print(
                f"| {way} | {statistics.median(times):.1f} ({min(times):.1f}, {max(times):.1f}) "
                f"| {path.stat().st_size / 1e6:.1f} | {checking:.1f} | {len(result.roots)} |"
            )
    ratio = statistics.median(seconds["Dask"]) / statistics.median(seconds["threads"])
    print(f"\nDask takes {ratio:.2f} times as long as threads.")


def main() -> None:
    parser = argparse.ArgumentParser(description="Times Dask against threads.")
    parser.add_argument("file", nargs="?", type=Path, help="a problem; by default, Eco-n")
    parser.add_argument("--size", type=int, default=10, help="the n of Eco-n")
    parser.add_argument("--cores", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    if min(arguments.size - 1, arguments.cores, arguments.runs) < 1:
        parser.error("--size is at least 2, and --cores and --runs are at least 1")
    if arguments.file:
        solve = partial(miranda.solve, arguments.file)
    else:
        solve = partial(miranda.solve, economics(arguments.size), (-100, 100))
    before = os.getloadavg()[0]
    with distributed.Client(  # type: ignore[no-untyped-call]
        n_workers=arguments.cores,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as client:
        measure(solve, client, arguments.cores, arguments.runs)
    print(f"{arguments.cores} cores; load {before:.1f} before and {os.getloadavg()[0]:.1f} after.")


if __name__ == "__main__":
    main()
