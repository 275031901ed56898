"""`tablegen audit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tablegen.cli.console import show, show_json
from tablegen.cli.options import AsOfOption, JsonOption, LangOption, ProductArgument, day
from tablegen.numbers import Language
from tablegen.wording import Message, say

if TYPE_CHECKING:
    from tablegen.audit.result import Audit

_VERDICT_STYLES = {"exceeds": "error", "within": "pass", "not-compared": "warning"}


def command(
    product: ProductArgument,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            metavar="FILE_OR_DIR",
            help="Write a page with both curves (.html), or JSON (.json). A folder gets both.",
        ),
    ] = None,
    as_of: AsOfOption = None,
    lang: LangOption = "en",
    as_json: JsonOption = False,
) -> int:
    """Compare a datasheet's formulas with its approval's, at every permitted size.

    Also finds jumps and gaps between branches, differing limits and unsafe interpolation,
    and lists the errata. Exit status 1 means that the datasheet exceeds the approval.

    \b
    Examples:
      tablegen audit s65
      tablegen audit my-bearing.toml --out audit.html --lang de
    """
    from tablegen.audit.auditor import audit_product
    from tablegen.export.audit import audit_json, write_audit

    audit = audit_product(product, as_of=day(as_of))
    written = () if out is None else write_audit(audit, out, lang=lang)
    if as_json:
        show_json(audit_json(audit, lang))
    else:
        show_audit(audit, lang)
        for path in written:
            show(say("cli.written", lang, file=path))
    return int(audit.exceeds)


def show_audit(audit: "Audit", lang: Language) -> None:
    from tablegen.export.audit import finding_counts

    show(say("audit.heading", lang, product=audit.product.name), style="heading")
    _show_ratios(audit, lang)
    for finding in audit.findings:
        show()
        head = f"{say(f'summary.{finding.severity}', lang)}[{finding.rule}]"
        show(f"{head}  {finding.place.text(lang)}" if finding.place else head, style=finding.severity)
        for sentence in finding.sentences:
            show(sentence.text(lang), 2)
        for name, part in (("clause", finding.clause), ("correction", finding.correction)):
            if part:
                show(say(f"summary.{name}", lang, text=part), 2)
    _show_section("errata", [Message("audit.erratum", **vars(each)) for each in audit.product.errata], lang)
    _show_section("search", list(audit.search.sentences), lang)
    show()
    show(
        f"{audit.summary.text(lang)} {finding_counts(audit).text(lang)}", style=_VERDICT_STYLES[audit.verdict]
    )


def _show_ratios(audit: "Audit", lang: Language) -> None:
    from tablegen.audit.ratios import describe, subject

    if audit.comparisons:
        show()
        show(say("audit.ratios", lang), style="heading")
    for comparison in audit.comparisons:
        show(subject(comparison, audit.product).text(lang), 2)
        if comparison.constant:
            show(say("audit.constant", lang, percent=100 * comparison.highest.ratio), 4)
            continue
        for name, extreme in (("highest", comparison.highest), ("lowest", comparison.lowest)):
            show(say(f"audit.{name}", lang, extreme=describe(extreme, comparison.quantity)), 4)


def _show_section(name: str, lines: list[Message], lang: Language) -> None:
    if lines:
        show()
        show(say(f"audit.{name}", lang), style="heading")
    for line in lines:
        show(line.text(lang), 2)
