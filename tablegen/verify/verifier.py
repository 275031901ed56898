"""A document against a product: every cell gets a status, and every cause one finding."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import partial
from os import PathLike
from pathlib import Path

import polars as pl

from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.model import Product
from tablegen.catalog.rules import choose_basis, rules_for
from tablegen.errors import InputError
from tablegen.findings.batch import Progress, check_files
from tablegen.findings.report import Failure, Report, by_danger
from tablegen.findings.standing import approval_standing
from tablegen.read.document import Document, require_cells
from tablegen.read.reader import read_document
from tablegen.statements.kinds import is_approval
from tablegen.verify import completeness, coverage, mismatches, sizes
from tablegen.verify.accepted import apply_accepted, load_accepted
from tablegen.verify.compare import as_cells, assign_variants, compare
from tablegen.verify.mislabelled import wrong_labels
from tablegen.verify.printed.checker import check_printed
from tablegen.verify.recognise import recognise


def verify_file(
    path: str | PathLike[str],
    product: ProductLike | None = None,
    *,
    approval: str | PathLike[str] | Document | None = None,
    basis: str | None = None,
    variant: str | None = None,
    as_of: date | None = None,
    accepted: str | PathLike[str] | None = None,
    password: str | None = None,
    cross_check: bool = False,
    complete: bool = False,
) -> Report:
    """Verify one datasheet. Without `product` or `basis`, the document says which it is.

    With `approval`, the file of the approval itself, no product is needed. If `path` is an approval, the
    product file is checked against it.
    `variant` is for tables that name none. `as_of` is the day on which the approval must be valid, by
    default today. `accepted` is a file of reviewed findings. With `complete`, it is an error if any cell that
    the product tabulates was not compared.
    """
    chosen = None if product is None else load_product(product)
    terms = chosen.terms if chosen else ()
    document = read_document(Path(path), password=password, cross_check=cross_check, terms=terms)
    verify = partial(verify_document, document, basis=basis, variant=variant, as_of=as_of, complete=complete)
    if approval is None:
        report = verify(chosen)
    else:
        from tablegen.verify.transcript.pairing import verify_pair

        report = verify_pair(document, _read_approval(approval, product, password), variant, verify)
    if accepted is None:
        return report
    (marked,) = apply_accepted([report], load_accepted(accepted))
    assert isinstance(marked, Report)
    return marked


def verify_files(
    paths: Iterable[str | PathLike[str]],
    product: ProductLike | None = None,
    *,
    approval: str | PathLike[str] | Document | None = None,
    basis: str | None = None,
    variant: str | None = None,
    as_of: date | None = None,
    accepted: str | PathLike[str] | None = None,
    password: str | None = None,
    cross_check: bool = False,
    complete: bool = False,
    workers: int | None = 1,
    skip: Path | None = None,
    on_done: Progress | None = None,
) -> list[Report | Failure]:
    """`verify_file` for files and folders. A bad file becomes a `Failure`.

    An earlier run's reports in the folder `skip` are passed over. `on_done` gets (done, total).
    `workers=None` uses all cores; the calling script then needs `if __name__ == "__main__":`.
    """
    reviewed = None if accepted is None else load_accepted(accepted)
    check = partial(
        verify_file,
        product=None if product is None else load_product(product),
        approval=None if approval is None else _read_approval(approval, product, password),
        basis=basis,
        variant=variant,
        as_of=as_of,
        password=password,
        cross_check=cross_check,
        complete=complete,
    )
    listed = [paths] if isinstance(paths, str | PathLike) else paths
    results = check_files(listed, check, on_done, workers=workers, skip=skip)
    if approval is not None and len(results) > 1:  # it may lie in the folder of the datasheets
        results = [
            each for each in results if each.path.resolve() != check.keywords["approval"].path.resolve()
        ]
    return apply_accepted(results, reviewed) if reviewed else results


def _read_approval(
    approval: str | PathLike[str] | Document, product: ProductLike | None, password: str | None
) -> Document:
    if product is not None:
        raise InputError("transcript.with_product")
    document = (
        approval if isinstance(approval, Document) else read_document(Path(approval), password=password)
    )
    if not document.cells.is_empty() and not is_approval(document.passages):
        raise InputError("transcript.not_an_approval", file=document.path)
    return document


def verify_document(
    document: Document,
    product: Product | None = None,
    *,
    basis: str | None = None,
    variant: str | None = None,
    as_of: date | None = None,
    complete: bool = False,
) -> Report:
    if document.cells.is_empty() and is_approval(document.passages):
        return _verify_approval(document, product or recognise(document), as_of or date.today())
    require_cells(document)
    product, as_of = product or recognise(document), as_of or date.today()
    stated = document.stated_basis if document.stated_basis in product.bases else None
    chosen = choose_basis(product, basis or stated)
    rules = {each: rules_for(product, chosen.name, each) for each in product.variant_ids}
    compared = compare(assign_variants(document, product, variant), rules, product)
    cells = as_cells(compared)
    mislabelled = list(wrong_labels(cells, rules, document))
    explained = {cell.number for _, line in mislabelled for cell in line}
    placed = [cell for cell in cells if cell.number not in explained]
    wanted = completeness.wanted_cells(compared, rules, one_variant=variant is not None)
    printed = check_printed(document, product, chosen.name)
    findings = (
        *(finding for finding, _ in mislabelled),
        *mismatches.mismatches(placed, rules),
        *mismatches.above_approval(placed, rules),
        *sizes.outside_limits(placed, rules),
        *mismatches.unsupported(placed, rules),
        *mismatches.wrong_concept(cells, product),
        *printed.findings,
        *coverage.unread_parts(document),
        *coverage.unread_cells(cells, document),
        *sizes.withheld_sizes(placed, rules),
        *sizes.unapproved_thicknesses(cells, rules),
        *completeness.missing_thicknesses(cells, wanted, rules),
        *completeness.missing_tables(cells, wanted, product),
        *completeness.missing_sizes(cells, wanted, product),
        *(completeness.shortfall(wanted) if complete else ()),
        *approval_standing(product, as_of),
    )
    return Report(
        "verify",
        document,
        compared,
        by_danger(findings),
        product,
        chosen,
        as_of,
        wanted.coverage,
        printed.statements,
    )


def _verify_approval(document: Document, product: Product, as_of: date) -> Report:
    """A product file against the approval that it claims to carry."""
    if "approval" not in product.bases:
        raise InputError("printed.no_approval_formulas", file=document.path, product=product.name)
    printed = check_printed(document, product, "approval", is_approval=True)
    unread = coverage.unread_parts(replace(document, gaps=printed.gaps))
    findings = (*printed.findings, *unread, *approval_standing(product, as_of))
    verdicts = dict.fromkeys(("expected", "exact", "approved"), pl.lit(None, pl.Float64))
    cells = document.cells.with_columns(
        status=pl.lit(""), precision=pl.lit(0), outside=False, **verdicts
    ).clear()
    return Report(
        "verify",
        document,
        cells,
        by_danger(findings),
        product,
        product.approval,
        as_of,
        None,
        printed.statements,
    )
