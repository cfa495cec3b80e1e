"""Holds check-formal against check: on honest certificates, on forgeries, and on seeded mutants.

Whatever check-formal accepts, check must accept with the same result. And check-formal must not
reject what check accepts, though it may give no verdict for a rule that it does not cover.
"""

import argparse
import hashlib
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any

# What `check --json` prints.
Report = dict[str, Any]

MAGIC = b"MIRANDA\n"
# Stands between the frames in the files that the kernel's tests write.
SEED_SEPARATOR = b"\xffFRAME"
NEWEST_FORMAT = 2
EXIT_CODES = {"complete": 0, "partial": 3, "rejected": 1}
ACCEPTED = (0, 3)
REJECTED = 1
NO_VERDICT = 4
# Mutants of longer files would take long, and show no more.
MAX_MUTATED_BYTES = 6000
# check takes a number in a longer form than it needs, which the specification leaves open.
MAY_BE_REFUSED = "not in its shortest form"
NOT_COVERED = "has no machine-checked proof"
# Commands whose certificates need format 2, which few of the examples do.
FORMAT_2 = [
    "solve --eq x^4-4*x^2+4=0 --var x",
    "solve --eq x^2+y^2=2 --eq x*y=1 --var x --var y",
    "solve --eq x^2+y^2=5 --eq x*y=2 --eq y=2*x --var [-3,3]",
    "solve --eq cos(x)=-1 --var [0,4]",
    "solve --eq exp(x)=1+x --var [-1,1]",
    "solve --eq sin(x)=x --var [-1,1]",
    "solve --eq acos(x)=0 --var [-1,1]",
    "solve --eq sqrt(x^2-3)=0 --var [0,2]",
    "solve --eq abs(x-cos(x))=0 --var [0,1]",
    "solve --eq exp(2*x)-3*exp(x)+2=0 --var x",
    "solve --eq floor(x)=x^2-2 --var x",
    "sign sqrt(3)^2-3",
    "solve --eq x^2+y^2=2 --var [-3,3] --resolution 1",
    "solve --eq x*y=0 --var [-1,2] --resolution 1",
    "solve --eq x=2*y --eq 2*x=4*y --var [-3,3] --resolution 2",
    "solve --eq x^2+y^2<4 --eq y>=x --var [-3,3] --resolution 2",
    "solve --eq z=sin(x)*y --var [-1,1] --resolution 1",
    "solve --eq x*(y-2)=0 --eq (y-1)*(y-2)=0 --var [-3,3] --resolution 2",
    "solve --eq y=x^2+[0,0.01] --var [-1,1] --resolution 0.5",
    "prove x^2+1>x --var [-2,2]",
]
# Assertions about x and y, and whether they have a solution.
SCRIPTS = [
    ("(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.4))", True),
    ("(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.6))", False),
    ("(and (= (* x x) 2) (< 0 x y 2))", True),
    ("(and (<= 0 x 1) (<= 0 y 1) (or (> (+ x y) 3) (< (* x y) (- 1))))", False),
]
SOME_SOLUTION = "\na solution exists"
NO_SOLUTION = "\nno solution exists"


def seal(version: int, bodies: list[bytes]) -> bytes:
    sealed = MAGIC + version.to_bytes(4, "little")
    for body in bodies:
        sealed += len(body).to_bytes(4, "little") + body
        sealed += hashlib.sha256(sealed).digest()
    return sealed


def unseal(sealed: bytes) -> tuple[int, list[bytes]]:
    bodies, at = [], 12
    while at < len(sealed):
        length = int.from_bytes(sealed[at : at + 4], "little")
        bodies.append(sealed[at + 4 : at + 4 + length])
        at += 4 + length + 32
    return int.from_bytes(sealed[8:12], "little"), bodies


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False)


def certificate_of(miranda: Path, command: list[str], script: str = "") -> bytes:
    solved = subprocess.run(
        [miranda, *command, "-o", "-"], input=script.encode(), capture_output=True, check=False
    )
    if solved.returncode not in ACCEPTED:
        sys.exit(f"miranda {' '.join(command)} fails: {solved.stderr.decode()}")
    return solved.stdout


def decided_script(binaries: Path, assertion: str, has_solution: bool) -> bytes:
    """The certificate of `miranda smt`, from which check-formal must read the right answer."""
    script = f"(declare-const x Real) (declare-const y Real) (assert {assertion}) (check-sat)"
    certificate = certificate_of(binaries / "miranda", ["smt", "-"], script)
    command = [str(binaries / "check-formal"), "-"]
    output = subprocess.run(command, input=certificate, capture_output=True, check=False).stdout
    if (SOME_SOLUTION if has_solution else NO_SOLUTION) not in output.decode():
        sys.exit(f"check-formal does not decide {assertion}: {output.decode()}")
    return certificate


def mutant(sealed: bytes, rng: random.Random) -> bytes:
    """One small change, under valid digests. Most changes leave the file readable."""
    version, bodies = unseal(sealed)
    [frame] = rng.choices(range(len(bodies)), [len(body) + 1 for body in bodies])
    body = bytearray(bodies[frame])
    at = rng.randrange(len(body))
    kind = rng.random()
    if kind < 0.5:
        body[at] = (body[at] + rng.choice([-2, -1, 1, 2])) % 256
    elif kind < 0.8:
        body[at] ^= 1 << rng.randrange(8)
    elif kind < 0.9:
        body[at] = rng.choice(body)
    elif kind < 0.98:
        del body[at : at + rng.randint(1, 24)]
    else:
        copies = rng.choice([0, 2]) * [bodies[frame]]
        return seal(version, bodies[:frame] + copies + bodies[frame + 1 :])
    bodies[frame] = bytes(body)
    return seal(version, bodies)


def value(end: str) -> Fraction | float:
    if "inf" in end:
        return float(end)
    mantissa, _, exponent = end.partition("*2^")
    return Fraction(mantissa) * Fraction(2) ** int(exponent or 0)


def is_within(inner: list[str], outer: list[str]) -> bool:
    """Each interval is its two ends, as either checker prints them."""
    # Powers this far out would take too long to write out.
    if re.search(r"[e^][-+]?\d{6}", " ".join([*inner, *outer])):
        return True
    return value(outer[0]) <= value(inner[0]) and value(inner[1]) <= value(outer[1])


def intervals(lines: str) -> list[list[str]]:
    return [ends.split(", ") for ends in re.findall(r" in \[(.*)\]", lines)]


def boxes(output: str, title: str) -> list[tuple[str, list[list[str]]]]:
    """The boxes whose titles start so, each with the rest of its title."""
    found = re.findall(rf"^{title}(.*)\n((?:  .*\n)*)", output, re.MULTILINE)
    return [(rest, intervals(sides)) for rest, sides in found]


def cover_difference(output: str, report: Report) -> str | None:
    """How two results about roots differ in their patches, their gaps or whether one exists."""
    patches = boxes(output, r"patch \d+ ")
    titles = [
        f"({patch['location']}), one zero for each {', '.join(patch['free'])}"
        for patch in report["patches"]
    ]
    if [title for title, _ in patches] != titles:
        return "the patches differ"
    # Both print a patch exactly.
    for (_, ours), patch in zip(patches, report["patches"], strict=True):
        if not all([*map(is_within, ours, patch["box"]), *map(is_within, patch["box"], ours)]):
            return "the boxes of the patches differ"
    gaps = boxes(output, "gap ")
    if len(gaps) != len(report["gaps"]):
        return "the gaps differ"
    for (_, ours), gap in zip(gaps, report["gaps"], strict=True):
        if not all(map(is_within, ours, gap["box"])):
            return "the boxes of the gaps differ"
    said = (SOME_SOLUTION in output, NO_SOLUTION in output)
    if said != (report["exists"] is True, report["exists"] is False):
        return "they differ on whether a solution exists"
    for _, ours in boxes(output, "a solution exists in"):
        if report["witness"] and not all(map(is_within, ours, report["witness"]["box"])):
            return "the witness boxes differ"
    return None


def difference(output: str, report: Report) -> str | None:
    """How two results that are both accepted differ, if they do."""
    if f"statement sha256 {report['statement_sha256']}" not in output:
        return "the digests differ"
    roots = re.findall(r"^root \d+ \((\w+)\).*\n((?:  .*\n)*)", output, re.MULTILINE)
    if [place for place, _ in roots] != [root["location"] for root in report["roots"]]:
        return "the roots differ"
    if output.count("\nundecided region") != len(report["undecided"]):
        return "the undecided regions differ"
    regions = re.findall(r"^undecided region.*", output, re.MULTILINE)
    lone = [region["reason"] == "at most one" for region in report["undecided"]]
    if ["at most one" in region for region in regions] != lone:
        return "the regions with at most one solution differ"
    for (_, sides), root in zip(roots, report["roots"], strict=True):
        if not all(map(is_within, intervals(sides), root["box"])):
            return "the root boxes differ"
        fractions = [side.partition(", exactly ")[2] for side in sides.splitlines()]
        for ours, theirs in zip(fractions, root.get("exact", []), strict=False):
            # check leaves out long fractions. It finds more only where there are parameters.
            if theirs and ours != theirs and (ours or "of the parameters" not in output):
                return "the exact coordinates differ"
    if "min" not in report:
        return cover_difference(output, report)
    extrema = intervals("\n".join(re.findall(r"^  (?:infimum|supremum) .*", output, re.MULTILINE)))
    if (report["min"] is None) != ("no point is a solution" in output):
        return "only one of them finds that there is no solution"
    if report["min"] and not all(map(is_within, extrema, [report["min"], report["max"]])):
        return "the extrema differ"
    return None


def fault(formal: subprocess.CompletedProcess[str], report: Report, is_honest: bool) -> str | None:
    expected = EXIT_CODES.get(report["status"], NO_VERDICT)
    code = formal.returncode
    if code not in (*ACCEPTED, REJECTED, NO_VERDICT):
        return f"check-formal fails with {code}: {formal.stderr}"
    if code in ACCEPTED and expected != NO_VERDICT:
        same = code == expected
        return difference(formal.stdout, report) if same else f"exit {code}, and check's {expected}"
    if code == REJECTED and expected in ACCEPTED and MAY_BE_REFUSED not in formal.stdout:
        return f"check accepts it, but: {formal.stdout}"
    if is_honest and (expected not in ACCEPTED or code not in ACCEPTED):
        return None if NOT_COVERED in formal.stdout else f"it is honest, but: {formal.stdout}"
    return None


def compare(kind: str, certificates: list[bytes], arguments: argparse.Namespace) -> Counter[str]:
    """Prints a line for each fault, and keeps its certificate. Counts the verdicts."""
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{kind}-{number}.bin") for number in range(len(certificates))]
        for path, certificate in zip(paths, certificates, strict=True):
            path.write_bytes(certificate)
        lines = run(arguments.bin / "check", "--json", "--threads", "1", *paths).stdout.splitlines()
        for path, line in zip(paths, lines, strict=True):
            formal = run(arguments.bin / "check-formal", "--cover", path)
            counts[formal.stdout.partition(":")[0]] += 1
            if complaint := fault(formal, json.loads(line), kind == "honest"):
                kept = arguments.faults / path.name
                kept.parent.mkdir(parents=True, exist_ok=True)
                kept.write_bytes(path.read_bytes())
                print(f"{kept}: {complaint.strip()}")
                counts["faults"] += 1
    print(f"{kind}: {dict(sorted(counts.items()))}")
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("honest", nargs="+", type=Path, help="certificates that the solver wrote")
    parser.add_argument("--problems", nargs="*", default=[], help="files for the solver")
    parser.add_argument("--bin", required=True, type=Path, help="the folder of all three commands")
    parser.add_argument("--forgeries", required=True, type=Path, help="the kernel tests' folder")
    parser.add_argument("--faults", required=True, type=Path, help="where to keep what fails")
    parser.add_argument("--mutants", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    # A mutant may ask for thousands of digits.
    sys.set_int_max_str_digits(0)

    honest = [path.read_bytes() for path in arguments.honest]
    commands = [["solve", problem] for problem in arguments.problems]
    commands += [command.split() for command in FORMAT_2]
    honest += [certificate_of(arguments.bin / "miranda", command) for command in commands]
    honest += [decided_script(arguments.bin, *script) for script in SCRIPTS]
    # Those files have no version, so each is tried under all.
    forged = [
        seal(version, path.read_bytes().split(SEED_SEPARATOR))
        for path in sorted(arguments.forgeries.iterdir())
        for version in range(1, NEWEST_FORMAT + 1)
    ]
    rng = random.Random(arguments.seed)
    short = [[it for it in each if len(it) <= MAX_MUTATED_BYTES] for each in (honest, forged)]
    mutants = [mutant(rng.choice(rng.choice(short)), rng) for _ in range(arguments.mutants)]

    faults = compare("honest", honest, arguments)["faults"]
    for kind, certificates in [("forged", forged), ("mutant", mutants)]:
        counts = compare(kind, certificates, arguments)
        faults += counts["faults"]
        if not (counts["VERIFIED"] and counts["REJECTED"]):
            print(f"{kind}: the test is empty, unless some are verified and some rejected")
            faults += 1
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
