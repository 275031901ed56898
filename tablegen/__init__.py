"""Generate and verify the design tables of elastomeric bearings. docs/api.md describes this API."""

from importlib import import_module
from typing import TYPE_CHECKING

from tablegen.version import __version__ as __version__

if TYPE_CHECKING:
    from tablegen.audit.auditor import audit_product as audit_product
    from tablegen.catalog.loader import load_product as load_product
    from tablegen.catalog.loader import shipped_products as shipped_products
    from tablegen.design.check import check as check
    from tablegen.design.endplate import check_endplate as check_endplate
    from tablegen.design.lookup import lookup as lookup
    from tablegen.design.schedule.checking import check_schedule as check_schedule
    from tablegen.design.schedule.checking import schedule_columns as schedule_columns
    from tablegen.design.sizing import find_sizes as find_sizes
    from tablegen.diff.editions import diff_files as diff_files
    from tablegen.errors import TablegenError as TablegenError
    from tablegen.export.audit import write_audit as write_audit
    from tablegen.export.calculation import write_calculation as write_calculation
    from tablegen.export.datasheet.brand import Brand as Brand
    from tablegen.export.datasheet.write import write_datasheet as write_datasheet
    from tablegen.export.diff import write_diff as write_diff
    from tablegen.export.draft import draft_product as draft_product
    from tablegen.export.extraction import write_extraction as write_extraction
    from tablegen.export.fit.draft import write_draft as write_draft
    from tablegen.export.reports.write import write_reports as write_reports
    from tablegen.export.schedule.report import write_schedule_report as write_schedule_report
    from tablegen.export.schedule.write import write_schedule as write_schedule
    from tablegen.findings.report import Failure as Failure
    from tablegen.findings.report import Report as Report
    from tablegen.fit.fitter import fit_file as fit_file
    from tablegen.generate.tables import generate_tables as generate_tables
    from tablegen.lint.linter import lint_file as lint_file
    from tablegen.read.reader import read_document as read_document
    from tablegen.verify.verifier import verify_file as verify_file
    from tablegen.verify.verifier import verify_files as verify_files

# Each name is imported when it is first used, so that a lookup never waits for polars or a PDF library.
_HOMES = {
    "load_product": "catalog.loader",
    "shipped_products": "catalog.loader",
    "check": "design.check",
    "check_endplate": "design.endplate",
    "lookup": "design.lookup",
    "check_schedule": "design.schedule.checking",
    "schedule_columns": "design.schedule.checking",
    "find_sizes": "design.sizing",
    "TablegenError": "errors",
    "write_audit": "export.audit",
    "write_calculation": "export.calculation",
    "Brand": "export.datasheet.brand",
    "write_datasheet": "export.datasheet.write",
    "write_diff": "export.diff",
    "draft_product": "export.draft",
    "write_extraction": "export.extraction",
    "write_draft": "export.fit.draft",
    "write_reports": "export.reports.write",
    "write_schedule_report": "export.schedule.report",
    "write_schedule": "export.schedule.write",
    "generate_tables": "generate.tables",
    "read_document": "read.reader",
    "audit_product": "audit.auditor",
    "diff_files": "diff.editions",
    "fit_file": "fit.fitter",
    "lint_file": "lint.linter",
    "Failure": "findings.report",
    "Report": "findings.report",
    "verify_file": "verify.verifier",
    "verify_files": "verify.verifier",
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these
    __all__ = [*_HOMES]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'tablegen' has no attribute {name!r}")
        return getattr(import_module(f"tablegen.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*_HOMES, "__version__"]
