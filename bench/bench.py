#!/usr/bin/env python3
"""Times `miranda solve` and `check` on problem files, beside other solvers if they are given.

Prints a Markdown table. Every time is that of a whole process on one thread.
"""

import argparse
import json
import math
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from plot import solved_against_time

SUFFIXES = {".bch", ".rp", ".phc"}
# Below this, starting the process is what would be compared.
LEAST_PEER_SECONDS = 0.1


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float
    code: int
    output: str


@dataclass
class Result:
    name: str
    unknowns: int = 0
    roots: int = 0
    kibibytes: float = 0
    solve: Run | None = None
    check: Run | None = None
    failure: str = ""
    peers: dict[str, float] = field(default_factory=dict)

    @property
    def best_peer(self) -> float | None:
        return min(self.peers.values(), default=None)


def run_once(command: Sequence[str | Path], limit: float, folder: Path) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.STDOUT)
        timer = threading.Timer(limit, os.kill, (child.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Run(seconds, usage.ru_maxrss / 1024, child.returncode, text)


def run(command: Sequence[str | Path], limit: float, folder: Path) -> Run:
    """The fastest of three runs, or the only one if it takes a second."""
    runs = [run_once(command, limit, folder)]
    while len(runs) < 3 and runs[0].seconds < 1:
        runs.append(run_once(command, limit, folder))
    return min(runs, key=lambda one: one.seconds)


def time_miranda(args: argparse.Namespace, problem: Path, folder: Path) -> Result:
    result, trace = Result(problem.stem), folder / "trace.bin"
    options = ["--json", "--threads", "1"]
    trace.unlink(missing_ok=True)
    solve = [args.bin / "miranda", "solve", problem, "-o", trace, "--timeout", str(args.limit)]
    solved = run([*solve, *options], 2 * args.limit + 10, folder)
    if solved.code not in (0, 3):
        result.failure = f"exit {solved.code}"
        return result
    report = json.loads(solved.output)
    result.unknowns, result.roots = len(report["variables"]), len(report["roots"])
    if report["undecided"]:
        reason = report["undecided"][0]["reason"]
        result.failure = "out of time" if reason == "budget" else f"undecided: {reason}"
        return result
    check = [args.bin / "check", trace, "--problem", problem, *options]
    checked = run(check, 5 * args.limit, folder)
    if checked.code != 0:
        result.failure = f"check: exit {checked.code}"
        return result
    result.solve, result.check, result.kibibytes = solved, checked, trace.stat().st_size / 1024
    return result


def as_minibex(args: argparse.Namespace, problem: Path, folder: Path) -> Path:
    if problem.suffix == ".bch":
        return problem
    trace, translation = folder / "empty.bin", folder / "translation.bch"
    run_once([args.bin / "miranda", "solve", problem, "--timeout", "0", "-o", trace], 60, folder)
    printed = run_once([args.bin / "check", trace, "--statement", "--json"], 60, folder)
    translation.write_text(
        json.loads(printed.output)["statement"] if printed.code in (0, 3) else ""
    )
    return translation


def time_peers(args: argparse.Namespace, problem: Path, folder: Path) -> dict[str, float]:
    """The best time of each peer that says it has finished."""
    commands: list[tuple[str, list[str | Path], str]] = []
    for binary in args.ibexsolve:
        command = [binary, "-o", folder / "peer.cov", as_minibex(args, problem, folder)]
        commands.append(("IbexSolve", command, "successful|infeasible|done!"))
    if args.realpaver and problem.suffix == ".rp":
        commands.append(("RealPaver", [args.realpaver, problem], "Search status.*complete"))
    times: dict[str, float] = {}
    for peer, command, finished in commands:
        # Only the best peer counts, so none need run much longer than another has.
        done = run(command, min([args.limit, *(1.5 * t + 1 for t in times.values())]), folder)
        if done.code >= 0 and re.search(finished, done.output):
            times[peer] = min(done.seconds, times.get(peer, math.inf))
    return times


def cell(text: str) -> str:
    """A file's name as text, whatever is in it."""
    return re.sub(r"[^\w .+-]", lambda found: f"&#{ord(found[0])};", text)


def row(result: Result) -> str:
    cells = [cell(result.name), str(result.unknowns)]
    if result.solve and result.check:
        memory = max(result.solve.mebibytes, result.check.mebibytes)
        cells += [str(result.roots), f"{result.solve.seconds:.3f}", f"{result.check.seconds:.3f}"]
        cells += [f"{result.kibibytes:.0f}", f"{memory:.0f}"]
    else:
        cells += ["", result.failure, "", "", ""]
    peer = result.best_peer
    cells.append(f"{peer:.3f}" if peer else "")
    cells.append(f"{peer / result.solve.seconds:.1f}" if peer and result.solve else "")
    return "| " + " | ".join(cells) + " |"


def summary(results: Sequence[Result]) -> str:
    done = [(r.solve.seconds, r.check.seconds, r.best_peer) for r in results if r.solve and r.check]
    text = f"{len(done)} of {len(results)} solved and checked."
    compared = [(s, c, peer) for s, c, peer in done if peer and peer >= LEAST_PEER_SECONDS]
    if not compared:
        return text
    solve = [peer / s for s, _, peer in compared]
    both = [peer / (s + c) for s, c, peer in compared]
    means = [math.exp(sum(map(math.log, gains)) / len(gains)) for gains in (solve, both)]
    return (
        f"{text} On the {len(compared)} that take the best peer {LEAST_PEER_SECONDS} s or more, "
        f"solving is {means[0]:.1f} times as fast (geometric mean; least {min(solve):.1f}), "
        f"and solving and checking together {means[1]:.1f} times."
    )


def problems_in(paths: Sequence[Path]) -> list[Path]:
    files = [file for path in paths for file in (path.rglob("*") if path.is_dir() else [path])]
    return sorted((f for f in files if f.suffix in SUFFIXES), key=lambda file: file.name.lower())


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=existing, help="files, or folders of them")
    parser.add_argument("--bin", type=existing, default="target/release", help="miranda's folder")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one solve")
    parser.add_argument(
        "--ibexsolve", type=existing, action="append", default=[], help="repeatable"
    )
    parser.add_argument("--realpaver", type=existing, help="the rp_solver binary")
    parser.add_argument("--plot", type=Path, help="write an SVG of problems solved against time")
    args = parser.parse_args()
    problems = problems_in(args.problems)
    if not problems:
        parser.error("found no .bch, .rp or .phc file")
    print("| problem | unknowns | roots | solve s | check s | KiB | MiB | best peer s | speed-up |")
    print("|---|" + "--:|" * 8)
    results = []
    for problem in problems:
        with tempfile.TemporaryDirectory() as folder:
            results.append(time_miranda(args, problem, Path(folder)))
            results[-1].peers = time_peers(args, problem, Path(folder))
        print(row(results[-1]), flush=True)
    print(f"\n{summary(results)}")
    if args.plot:
        series = {
            "solve": [r.solve.seconds for r in results if r.solve],
            "solve + check": [
                r.solve.seconds + r.check.seconds for r in results if r.solve and r.check
            ],
            "best peer": [r.best_peer for r in results if r.best_peer],
        }
        args.plot.write_text(solved_against_time(series, len(results)))
    return 0 if all(result.solve for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
