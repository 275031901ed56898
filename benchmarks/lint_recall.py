"""How many planted errors `tablegen lint` finds, by their size, and how often it cries wolf.

    python -m benchmarks.lint_recall [--tables 100] [--seed 1]

Every table is written as a CSV file and linted as a user's would be. docs/lint.md has the figures.
"""

import argparse
import csv
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from random import Random

from benchmarks.lint_tables import DESIGN, OTHER, Table, printed
from tablegen.lint.linter import lint_file

# A planted error's size, as a share of the right value.
SIZES = {
    "1–2 %": (0.01, 0.02),
    "2–5 %": (0.02, 0.05),
    "5–10 %": (0.05, 0.1),
    "10–25 %": (0.1, 0.25),
    "25–90 %": (0.25, 0.9),
}


def blamed(table: Table, path: Path) -> set[tuple[int, int]]:
    """The rows and columns of the body that an error or a warning names."""
    width = len(table.body[0])
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";").writerows(
            row + [""] * (width - len(row)) for row in table.header + table.body
        )
    report = lint_file(path)
    cells = report.cells.select("line", "column").rows()
    named = (
        cells[cell] for finding in report.findings if finding.severity != "note" for cell in finding.cells
    )
    return {(line - 1 - len(table.header), column) for line, column in named}


def plant(table: Table, random: Random, smallest: float, largest: float) -> tuple[int, int] | None:
    """Misprint any one value, edges and corners included. None if the digits are too few for that size."""
    for _ in range(50):
        row, column = random.randrange(len(table.body)), random.randrange(table.stub, len(table.body[0]))
        text = table.body[row][column]
        if text in ("", "-"):
            continue
        factor = 1 + random.choice((-1, 1)) * random.uniform(smallest, largest)
        wrong = printed(float(text) * factor, len(text.partition(".")[2]))
        if smallest <= abs(float(wrong) / float(text) - 1) <= largest:
            table.body[row][column] = wrong
            return row, column
    return None


def measure(kind: Callable[[Random], Table], count: int, seed: int, path: Path) -> Counter[str]:
    tally: Counter[str] = Counter()
    for number in range(count):
        name = f"{seed} {kind.__name__} {number}"
        alarms = blamed(kind(Random(name)), path)
        tally["false alarms"] += bool(alarms)
        for size, bounds in SIZES.items() if kind in DESIGN else ():
            table = kind(Random(name))
            if wrong := plant(table, Random(f"{name} {size}"), *bounds):
                found = blamed(table, path)
                tally["planted"] += 1
                tally[f"planted {size}"] += 1
                tally[size] += wrong in found
                tally["neighbour blamed"] += bool(found - alarms - {wrong})
    return tally


def line(name: str, tally: Counter[str], count: int) -> str:
    shares = [f"{tally[size] / n:.0%}" if (n := tally[f"planted {size}"]) else "" for size in SIZES]
    innocent = f"{tally['neighbour blamed']} of {tally['planted']}" if tally["planted"] else ""
    alarms = f"{tally['false alarms']} of {count}"
    return f"| {' | '.join([name, *shares, innocent, alarms])} |".replace("%", " %")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=100, help="of each kind")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print(f"| table | {' | '.join(SIZES)} | a right cell blamed | clean tables with an alarm |")
    print("|---" + "|--:" * (len(SIZES) + 2) + "|")
    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for kind in DESIGN + OTHER:
            tally = measure(kind, arguments.tables, arguments.seed, Path(folder) / "table.csv")
            print(line(kind.__name__.replace("_", " "), tally, arguments.tables), flush=True)
            total += tally
            if kind is DESIGN[-1]:
                print(line("**all design tables**", total, arguments.tables * len(DESIGN)))


if __name__ == "__main__":
    main()
