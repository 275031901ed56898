"""`tablegen lint` on manufacturers' own catalogues: its alarms, and the planted errors that it finds.

    python -m benchmarks.lint_recall FOLDER [--plants 10] [--seed 1]

FOLDER holds the documents, and perhaps a key.json that lists them. Each is read once, and errors are planted
in the text of its raw tables. docs/lint.md has the figures.
"""

import argparse
import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any

from tablegen.findings.report import Finding, Report
from tablegen.lint.linter import lint_document
from tablegen.read.document import Document
from tablegen.read.labelled.figures import Reading
from tablegen.read.labelled.model import Value
from tablegen.read.reader import read_document

# A planted error's size: the wrong value is this many times the right one, or the right one the wrong.
SIZES = {
    "2–5 %": (1.02, 1.05),
    "5–10 %": (1.05, 1.1),
    "10–25 %": (1.1, 1.25),
    "25–100 %": (1.25, 2),
    "2–10 times": (2, 10),
}
# Blocks further from a planted error than this many are left out, to save time.
_NEAR = 2
_READING = ("unread", "not-understood")

Spot = tuple[int, int, int]


def alarms(report: Report) -> list[tuple[Finding, set[Spot]]]:
    """Each error and warning about a value or heading, with the cells that it names."""
    spots = report.cells.select("table", "row", "column").rows()
    loud = (each for each in report.findings if each.severity != "note" and each.rule not in _READING)
    return [(finding, {spots[cell] for cell in finding.cells}) for finding in loud]


def keyed_value(document: Document, item: Mapping[str, Any]) -> Value | None:
    """The value under the middle of a box of the key."""
    x0, top, x1, bottom = item["box"]
    for value in document.labelled:
        box = value.box if value.page == item["page"] else None
        if box and box.x0 <= (x0 + x1) / 2 <= box.x1 and box.top <= (top + bottom) / 2 <= box.bottom:
            return value
    return None


@contextmanager
def misprinted(value: Value, text: str) -> Iterator[None]:
    right, value.cell.text = value.cell.text, text
    yield
    value.cell.text = right


def blamed(document: Document, value: Value) -> set[Spot]:
    at = document.blocks.index(value.block)
    report = lint_document(replace(document, blocks=document.blocks[max(at - _NEAR, 0) : at + _NEAR + 1]))
    return {spot for _, spots in alarms(report) for spot in spots}


def score_key(document: Document, key: Mapping[str, Any]) -> Counter[str]:
    """The alarms on the keyed pages, and what is found of the key's misprints and plants."""
    report = lint_document(document)
    found, tally = alarms(report), Counter[str]()
    errors, doubtful = (
        {v.place for each in key[name] if (v := keyed_value(document, each))}
        for name in ("errors", "doubtful")
    )
    tally["alarms"] = len(found)
    tally["false"] = sum(
        each.page in key["pages"] and not spots & (errors | doubtful) for each, spots in found
    )
    tally["errors"], tally["errors found"] = (
        len(key["errors"]),
        sum(any(e in spots for _, spots in found) for e in errors),
    )
    tally["examined"], tally["numbers"] = report.share or (0, 0)
    for plant in key["plants"]:
        tally["plants"] += 1
        if value := keyed_value(document, plant):
            with misprinted(value, plant["new"]):
                tally["plants found"] += value.place in blamed(document, value)
    return tally


def written(value: Value, number: Reading, factor: float) -> str:
    """Another number, as the cell would print it."""
    wrong = max(round(number.value * factor / number.step), 1) * number.step
    if number.unit == "ft":
        return "{}'-{}\"".format(*divmod(round(12 * wrong), 12))
    text = f"{wrong:.{number.decimals}f}" if "/" not in value.text else f"{wrong:.4f}"
    return (text.replace(".", ",") if re.search(r",\d\d?$", value.text) else text) + number.unit.replace(
        "in", '"'
    )


def score_random(document: Document, count: int, random: Random) -> Counter[str]:
    """Errors in any number of any table that is large enough to be a design table, examined or not."""
    numbers = [
        [value for value in block.values if value.number and not value.is_covered]
        for block in document.blocks
    ]
    values = [
        value for own in numbers if len(own) >= 12 for value in own if value.number and value.number.value
    ]
    known = {spot for _, spots in alarms(lint_document(document)) for spot in spots}
    tally = Counter[str]()
    for size, (least, most) in SIZES.items():
        for value in random.sample(values, len(values)):
            right = value.number
            assert right is not None
            factor = random.uniform(least, most) ** random.choice((-1, 1))
            with misprinted(value, written(value, right, factor)):
                ratio = value.number.value / right.value if value.number else 1
                # The digits may be too few for an error of this size.
                if value.place in known or not (ratio > 0 and least <= max(ratio, 1 / ratio) <= most):
                    continue
                found = blamed(document, value) - known
            tally[size] += value.place in found
            tally[f"planted {size}"] += 1
            tally["planted"] += 1
            tally["innocent"] += bool(found) and value.place not in found
            if tally[f"planted {size}"] == count:
                break
    return tally


def line(name: str, tally: Counter[str]) -> str:
    shares = [f"{tally[size] / max(tally[f'planted {size}'], 1):.0%}" for size in SIZES]
    examined = f"{tally['examined'] / max(tally['numbers'], 1):.0%} of {tally['numbers']}"
    cells: Sequence[object] = [
        name,
        examined,
        tally["alarms"],
        f"{tally['plants found']} of {tally['plants']}",
        *shares,
    ]
    return f"| {' | '.join(map(str, cells))} |".replace("%", " %")


def keys_of(folder: Path) -> dict[str, Mapping[str, Any]]:
    if (keys := folder / "key.json").is_file():
        return dict(json.loads(keys.read_text(encoding="utf-8")))
    empty: dict[str, Any] = dict.fromkeys(("pages", "errors", "doubtful", "plants"), ())
    return {file.name: empty for file in sorted(folder.iterdir())}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plants", type=int, default=10, help="of each size in each file")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print(f"| file | examined | alarms | keyed plants | {' | '.join(SIZES)} |")
    print("|---" + "|--:" * (len(SIZES) + 3) + "|")
    total = Counter[str]()
    for name, key in keys_of(arguments.folder).items():
        document = read_document(arguments.folder / name, prose=False)
        tally = score_key(document, key) + score_random(
            document, arguments.plants, Random(f"{arguments.seed} {name}")
        )
        print(line(Path(name).stem, tally), flush=True)
        total += tally
    print(line("**all**", total), end="\n\n")
    print(f"Keyed: {total['false']} false alarms, {total['errors found']} of {total['errors']} misprints.")
    print(f"A right cell blamed in the place of the planted one: {total['innocent']} of {total['planted']}.")


if __name__ == "__main__":
    main()
