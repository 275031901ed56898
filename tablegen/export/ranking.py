"""The result of `size` as a table, with each option's remarks said once."""

from collections.abc import Callable, Iterable

from tablegen.design.check import Check
from tablegen.design.concept import term
from tablegen.design.inputs import named
from tablegen.design.resistance import force_unit
from tablegen.design.sizing import Sizing, fails_other_side, plan_area
from tablegen.export.steps import figure, utilisation_figure
from tablegen.export.verdict import size_name
from tablegen.numbers import Language, format_number
from tablegen.wording import Message, say


def ranking_rows(result: Sizing, lang: Language) -> list[list[str]]:
    """The heading row, then one for each option."""
    keys = ("rank", "product", "size", "area", "F_Rd", "utilisation", "governing")
    concept = result.options[0].bearing.rules.product.concept
    rows = [[term(f"sizing.{key}", concept).text(lang) for key in keys]]
    for rank, option in enumerate(result.options, start=1):
        bearing, governing, unit = option.bearing, option.governing, force_unit(option.bearing.size)
        assert governing and governing.utilisation is not None and bearing.F_Rd is not None
        rows.append(
            [
                str(rank),
                named(bearing.rules, by_id=True).text(lang),
                size_name(bearing.size).text(lang),
                format_number(plan_area(bearing.size) / 100, 0, lang),
                f"{figure(bearing.F_Rd, unit, lang)} {unit}",
                utilisation_figure(governing.utilisation, lang),
                say(f"verification.{governing.name}", lang)
                + (f" ({say('sizing.other_side_fails', lang)})" if fails_other_side(option) else ""),
            ]
        )
    return rows


def ranking_warnings(result: Sizing, lang: Language) -> list[str]:
    if not result.options:
        return [warning.text(lang) for warning in result.warnings]
    failing = [*map(fails_other_side, result.options)]
    advice = (
        [say("sizing.none_both_axes" if all(failing) else "sizing.both_axes", lang)] if any(failing) else []
    )
    return _by_rank(result, lambda option: option.warnings, lang) + advice


def ranking_notes(result: Sizing, lang: Language) -> list[str]:
    def notes(option: Check) -> Iterable[Message]:
        # Each option has its own length, so its note on the unchecked axis would fill the screen.
        for note in option.notes:
            yield Message("sizing.other_axis") if note.key == "remark.other_axis" else note
        yield from option.bearing.open_limits

    return _by_rank(result, notes, lang) + [omission.reason.text(lang) for omission in result.omissions]


def _by_rank(result: Sizing, remarks: Callable[[Check], Iterable[Message]], lang: Language) -> list[str]:
    ranks: dict[str, list[int]] = {}
    for rank, option in enumerate(result.options, start=1):
        for remark in remarks(option):
            ranks.setdefault(remark.text(lang), []).append(rank)
    return [
        text if len(found) == len(result.options) else say("sizing.for_ranks", lang, ranks=found, text=text)
        for text, found in ranks.items()
    ]
