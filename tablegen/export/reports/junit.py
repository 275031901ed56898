"""JUnit XML for a pipeline: a suite for each document and a case for each finding."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tablegen.export.reports.summary import finding_lines, summarise, summary_lines
from tablegen.files import sha256
from tablegen.findings.report import FailOn, Failure, Report
from tablegen.numbers import Language
from tablegen.version import __version__

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(results: Sequence[Report | Failure], lang: Language, fail_on: FailOn) -> str:
    """A case fails exactly when its finding fails the run. A file that was not checked is an error."""
    suites = Element("testsuites", name="tablegen")
    for result in results:
        suite = SubElement(suites, "testsuite", name=str(result.path))
        properties = SubElement(suite, "properties")
        for name, value in _properties(result).items():
            SubElement(properties, "property", name=name, value=value)
        coverage = _case(suite, "coverage")
        if isinstance(result, Failure):
            text = result.error.text(lang)
            SubElement(coverage, "error", type=type(result.error).__name__, message=text).text = text
        else:
            lines = summary_lines(summarise(result, fail_on), lang)
            SubElement(coverage, "system-out").text = "\n".join(lines)
            _add_findings(suite, result, lang, fail_on)
    for element in (suites, *suites):
        element.attrib |= {name: str(len(element.findall(f".//{tag}"))) for name, tag in _COUNTED.items()}
    indent(suites)
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n'
        + _NOT_XML.sub("\ufffd", tostring(suites, "unicode"))
        + "\n"
    )


def _properties(result: Report | Failure) -> dict[str, str]:
    properties = {"version": __version__}
    if isinstance(result, Report):
        properties |= {"command": result.command, "sha256": result.document.sha256}
        if product := result.product:
            properties |= {"product": product.id, "product_sha256": sha256(product.content)}
            properties["inferred"] = str(product.inferred).lower()
    return properties


def _add_findings(suite: Element, report: Report, lang: Language, fail_on: FailOn) -> None:
    names: Counter[str] = Counter()
    for finding in report.findings:
        heading, *lines = finding_lines(finding, report, lang)
        # Pipelines follow a case from run to run by its name, and merge cases that share one.
        name = f"{finding.rule}: {finding.place.text(lang)}" if finding.place else finding.rule
        names[name] += 1
        case = _case(suite, name if names[name] == 1 else f"{name} ({names[name]})")
        if finding.line:
            case.set("line", str(finding.line))
        text = "\n".join([heading, *lines])
        if replace(report, findings=(finding,)).fails(fail_on):
            SubElement(case, "failure", type=finding.rule, message=(lines or [heading])[0]).text = text
            continue
        if finding.accepted is not None:
            SubElement(case, "skipped", message=finding.accepted)
        SubElement(case, "system-out").text = text


def _case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", name=name, classname=suite.attrib["name"], file=suite.attrib["name"])
