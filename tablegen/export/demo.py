"""The whole job on what ships with tablegen, with one page that links it all."""

from pathlib import Path
from typing import NamedTuple

from tablegen.audit.auditor import audit_product
from tablegen.catalog.loader import shipped_products
from tablegen.export.audit import finding_counts, write_audit
from tablegen.export.datasheet.write import write_datasheet
from tablegen.export.markup import render_html
from tablegen.export.reports.summary import summarise
from tablegen.export.reports.write import write_reports
from tablegen.export.specimen import specimen
from tablegen.files import shipped, write_atomic
from tablegen.findings.report import Report
from tablegen.generate.tables import generate
from tablegen.numbers import Language
from tablegen.verify.verifier import verify_file


class Demo(NamedTuple):
    page: Path
    datasheets: int
    reports: list[Report]


def write_demo(folder: Path, lang: Language = "en") -> Demo:
    """Generate every product on each basis, verify the reference tables and a PDF, and audit the products."""
    datasheets = []
    for product in shipped_products():
        for position, basis in enumerate(product.bases):
            datasheet = generate(product, basis)
            place = folder / "datasheets" / (basis if position else "")
            datasheets.append((datasheet, write_datasheet(datasheet, place, lang=lang)))
    reports = [verify_file(path) for path in sorted(shipped("reference_tables").glob("*.csv"), reverse=True)]
    shown = next(product for product in shipped_products() if product.example)
    (misprinted,) = write_datasheet(specimen(shown), folder / "reports", formats="pdf", lang=lang)
    all_reports = [*reports, verify_file(misprinted, shown)]
    written = write_reports(all_reports, folder / "reports", lang=lang)
    *published, planted = zip(all_reports, map(summarise, all_reports), written.documents, strict=True)
    audits = [audit_product(product) for product in shipped_products()]
    page = render_html(
        "demo.html",
        lang,
        link=lambda path: path.relative_to(folder).as_posix(),
        datasheets=datasheets,
        published=published,
        planted=planted,
        junit=written.junit,
        audits=[
            (each, finding_counts(each), write_audit(each, folder / "audits", lang=lang)) for each in audits
        ],
    )
    return Demo(write_atomic(folder / "index.html", page), len(datasheets), reports)
