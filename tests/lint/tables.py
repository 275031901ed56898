"""Tables as lists of rows, linted through a real CSV file."""

import csv

from tablegen.lint.linter import lint_file

SIDES = [100, 120, 140, 160, 180, 200, 250, 300]


def rows_of(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def tabulate(law, rows, columns, decimals=1, corner="x"):
    body = [[str(row), *(f"{law(row, column):.{decimals}f}" for column in columns)] for row in rows]
    return [[corner, *map(str, columns)], *body]


def write(path, *tables):
    with path.open("w", encoding="utf-8", newline="") as file:
        for table in tables:
            csv.writer(file, delimiter=";").writerows([*table, [], []])
    return path


def lint(folder, *tables):
    return lint_file(write(folder / "table.csv", *tables))


def alarms(report):
    """Each error and warning as its rule and the texts of its cells."""
    texts = report.cells["text"]
    loud = (finding for finding in report.findings if finding.severity != "note")
    return [(finding.rule, *(texts[cell] for cell in finding.cells)) for finding in loud]


def suggestions(report):
    return report.cells.filter(status="suspect")["expected"].to_list()
