"""Speed and memory of whole processes, as ratios within one run. docs/benchmarks.md gives the method.

Name cases to run only those: python benchmarks/speed.py verify lookup
"""

import compileall
import os
import platform
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import pypdfium2

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT.parent / "shared/samples/s65-ruled.pdf"
CATALOGUES = ROOT.parent / "shared/real-tables"
SAMPLE_CELLS, SAMPLE_PAGES = 1725, 6
TABLEGEN = (sys.executable, "-m", "tablegen")
BASELINE = (sys.executable, ROOT / "benchmarks/baseline.py")


class Job(NamedTuple):
    command: Sequence[object]
    status: int = 0
    says: str = ""  # proof in its output that the whole job was done


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of its largest process; NaN where the system does not tell


class Figure(NamedTuple):
    name: str
    value: float
    limit: float
    detail: str


def cost(job: Job) -> Cost:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([str(part) for part in job.command], stdout=output, stderr=output)
        megabytes = float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        process.wait()
        seconds = time.perf_counter() - start
        output.seek(0)
        said = output.read().decode("utf-8", "replace")
    if process.returncode != job.status or job.says not in said:
        sys.exit(f"{job.command[:5]} ended with status {process.returncode}:\n{said[-2000:]}")
    return Cost(seconds, megabytes)


def side_by_side(ours: Job, other: Job, rounds: int) -> tuple[Cost, Cost]:
    """Median times of alternating runs, so that a change in the machine's load meets both alike."""
    runs = [(cost(ours), cost(other)) for _ in range(rounds)]
    first, second = (
        Cost(statistics.median(run.seconds for run in side), max(run.megabytes for run in side))
        for side in zip(*runs, strict=True)
    )
    return first, second


def ratio(name: str, limit: float, ours: Cost, other: Cost) -> Figure:
    return Figure(name, ours.seconds / other.seconds, limit, f"{ours.seconds:.2f} s / {other.seconds:.2f} s")


def verify(_: Path) -> Iterator[Figure]:
    ours = Job([*TABLEGEN, "verify", SAMPLE], 1, f"{SAMPLE_CELLS} cells")
    yield ratio("verify one file / baseline", 0.5, *side_by_side(ours, Job([*BASELINE, SAMPLE]), 15))


def folder(scratch: Path) -> Iterator[Figure]:
    copies = [shutil.copyfile(SAMPLE, scratch / f"{number}.pdf") for number in range(100)]
    ours = Job([*TABLEGEN, "verify", scratch], 1, "100 failed, 0 could not be checked")
    yield ratio(
        "verify 100 files / baseline on them", 0.15, *side_by_side(ours, Job([*BASELINE, *copies]), 1)
    )


def catalogues(_: Path) -> Iterator[Figure]:
    files = sorted(CATALOGUES.glob("*.pdf"))
    if not files or not find_spec("rapidocr"):
        sys.exit(f"This case needs {CATALOGUES} and the ocr extra.")
    ours = Job([*TABLEGEN, "lint", *files, "--fail-on", "never"], 0, "0 could not be checked")
    yield ratio(
        "lint real catalogues / baseline on them", 0.5, *side_by_side(ours, Job([*BASELINE, *files]), 1)
    )


def pages(scratch: Path) -> Iterator[Figure]:
    jobs = []
    for count in (500, 50):
        repeated = pypdfium2.PdfDocument.new()
        repeated.import_pages(pypdfium2.PdfDocument(SAMPLE), [page % SAMPLE_PAGES for page in range(count)])
        repeated.save(scratch / f"{count}.pdf")
        # Both counts end on the sample's first two pages, which hold 840 cells.
        cells = count // SAMPLE_PAGES * SAMPLE_CELLS + 840
        jobs.append(Job([*TABLEGEN, "verify", scratch / f"{count}.pdf"], 1, f"{cells} cells"))
    long, short = side_by_side(jobs[0], jobs[1], 3)
    yield ratio("verify 500 pages / 50 pages", 11, long, short)
    yield Figure("verify 500 pages, peak MB", long.megabytes, 500, "")


def million(scratch: Path) -> Iterator[Figure]:
    axes = ("--widths", "50:499:1", "--lengths", "50:499:1")
    ours = Job([*TABLEGEN, "generate", "s65", *axes, "--format", "csv", "--out", scratch])
    costs = side_by_side(ours, Job([*BASELINE, SAMPLE]), 5)
    if (scratch / "s65.csv").read_bytes().count(b"\n") < 1_000_000:
        sys.exit("The CSV has fewer than a million cells.")
    yield ratio("generate a million cells to CSV / baseline", 1, *costs)


def generate(scratch: Path) -> Iterator[Figure]:
    ours = Job([*TABLEGEN, "generate", "--format", "xlsx,html,pdf,csv,json", "--out", scratch])
    yield ratio("generate everything / baseline", 4, *side_by_side(ours, Job([*BASELINE, SAMPLE]), 3))


def lookup(_: Path) -> Iterator[Figure]:
    ours = Job([*TABLEGEN, "lookup", "s65", "--thickness", 15, "--width", 165, "--length", 210])
    yield ratio(
        "lookup / import polars", 1.5, *side_by_side(ours, Job([sys.executable, "-c", "import polars"]), 15)
    )


def schedule(scratch: Path) -> Iterator[Figure]:
    jobs, rng = [], random.Random(1)
    for count in (100_000, 10_000):
        rows = (f"{n},s65,20,{rng.randint(100, 300)},{rng.randint(100, 900)},40,5" for n in range(count))
        path = scratch / f"{count}.csv"
        path.write_text("position,product,thickness,width,length,load,rotation\n" + "\n".join(rows), "utf-8")
        jobs.append(
            Job([*TABLEGEN, "check", "--schedule", path, "--out", scratch / "results.csv"], 0, str(count))
        )
    yield ratio("schedule of 100,000 rows / 10,000", 11, *side_by_side(jobs[0], jobs[1], 3))


def sheets(scratch: Path) -> Iterator[Figure]:
    jobs, rng = [], random.Random(1)
    for count in (500, 50):
        rows = (
            f"P{n},s65,20,{rng.randint(150, 250)},{rng.randint(150, 400)},{rng.randint(145, 165)},5,4"
            for n in range(count)
        )
        path, report = scratch / f"{count}.csv", scratch / f"{count}.pdf"
        path.write_text(
            "position,product,thickness,width,length,load,rotation,shear\n" + "\n".join(rows), "utf-8"
        )
        jobs.append(Job([*TABLEGEN, "check", "--schedule", path, "--report", report], 0, f"{count} passed"))
    costs = side_by_side(jobs[0], jobs[1], 3)
    if len(pypdfium2.PdfDocument(scratch / "500.pdf")) < 1000:
        sys.exit("The report lacks sheets.")
    yield ratio("sheets of 500 positions / 50", 11, *costs)


CASES: dict[str, Callable[[Path], Iterator[Figure]]] = {
    case.__name__: case
    for case in (verify, folder, catalogues, pages, million, generate, lookup, schedule, sheets)
}


def main(names: Sequence[str]) -> int:
    if not SAMPLE.is_file():
        sys.exit(f"The benchmarks need {SAMPLE}.")
    if unknown := set(names) - CASES.keys():
        sys.exit(f"No such case: {', '.join(unknown)}. There are: {', '.join(CASES)}.")
    # pip compiles what it installs, and so the baseline's libraries; a checkout gets the same start.
    compileall.compile_dir(ROOT / "tablegen", quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    missed = 0
    for name in names or CASES:
        with tempfile.TemporaryDirectory() as scratch:
            for figure in CASES[name](Path(scratch)):
                verdict = "ok" if figure.value <= figure.limit else "MISSED"
                missed += verdict != "ok"
                name, value, limit, detail = figure
                print(f"{name:44}{value:8.2f}  limit {limit:<5g}{verdict:8}{detail}", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
