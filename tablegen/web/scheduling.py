"""A worker's jobs on an uploaded schedule."""

from dataclasses import dataclass
from pathlib import Path

from tablegen.catalog.model import Product
from tablegen.design.schedule.checking import Schedule, ScheduleColumn, check_schedule, schedule_columns
from tablegen.design.schedule.columns import field_names, units_of
from tablegen.errors import TablegenError
from tablegen.export.markup import render_html
from tablegen.export.schedule import summary
from tablegen.export.schedule.report import OVERVIEW, overview, schedule_pdf
from tablegen.export.schedule.write import results_file
from tablegen.numbers import Language
from tablegen.web.inputs import Inputs
from tablegen.web.site import Upload
from tablegen.wording import without_flags

_MOST_POSITIONS = 300  # on the page; the downloads hold all


@dataclass(frozen=True)
class Order:
    """Everything that decides the results, so that each download is what the page shows."""

    file: Upload
    product: Product | None
    inputs: Inputs
    fields: dict[str, str]  # by a column's name, what the user says that it holds
    units: dict[str, str]
    lang: Language

    def results(self, name: Path) -> bytes:
        path = self.file.saved()
        result = self._checked(path, self._choices(_columns(path, {})))
        if name.suffix == ".pdf":
            return schedule_pdf(result, self.lang, self.inputs.block)
        return results_file(result, name, self.lang)

    def markup(self, form: list[tuple[str, str]]) -> str:
        """The columns, and the results or what stands in their way."""
        path = self.file.saved()
        recognised = _columns(path, {})
        choices = self._choices(recognised)
        now = _columns(path, choices) if choices else recognised
        try:
            outcome = self._outcome(self._checked(path, choices))
        except TablegenError as error:
            tone = "warning" if error.message.key == "schedule.unclear" else "error"
            outcome = {"tone": tone, "verdict": error, "positions": []}
        return render_html(
            "web/scheduled.html",
            self.lang,
            None,
            order=self,
            columns=[(column, now.get(name, column)) for name, column in recognised.items()],
            units={name: units_of(name) for name in field_names()},
            form=form,
            **outcome,
        )

    def _choices(self, columns: dict[str, ScheduleColumn]) -> dict[str, str]:
        """Those for a column that the file has lost are dropped, and so is the unit of an earlier choice."""
        return {
            name: f"{field} [{unit}]" if (unit := self.units.get(name)) in units_of(field) else field
            for name, field in self.fields.items()
            if name in columns
        }

    def _checked(self, path: Path, choices: dict[str, str]) -> Schedule:
        return check_schedule(path, self.product, columns=choices, product_files=False, **self.inputs.given)

    def _outcome(self, result: Schedule) -> dict[str, object]:
        positions = overview(result, self.lang)
        if left_out := max(len(positions) - _MOST_POSITIONS, 0):
            positions = sorted(positions, key=lambda line: (line.passed, not line.remarks))[:_MOST_POSITIONS]
        remarks = {kind: summary.common_remarks(result, kind, self.lang) for kind in ("warnings", "notes")}
        return {
            "tone": summary.tone_of(result),
            "verdict": summary.tally(result),
            "headings": OVERVIEW,
            "positions": positions,
            "left_out": left_out,
            "reading": [*summary.reading_notes(result)],
            "duties": summary.all_duties(result, self.lang),
            **{kind: [*map(without_flags, texts)] for kind, texts in remarks.items()},
        }


def _columns(path: Path, choices: dict[str, str]) -> dict[str, ScheduleColumn]:
    """A choice holds for its heading on every sheet, so each name has one entry: the one that needs it."""
    columns: dict[str, ScheduleColumn] = {}
    for column in schedule_columns(path, choices):
        if column.suspect or column.name not in columns:
            columns[column.name] = column
    return columns
