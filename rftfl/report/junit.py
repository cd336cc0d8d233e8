"""A fuzzing run as JUnit XML, which most CI systems display."""

from xml.etree import ElementTree

from rftfl.model.formats.graphs.graphml import NOT_IN_XML
from rftfl.verify.fuzz.report import FuzzReport


def junit_xml(report: FuzzReport) -> str:
    """One test for the run, and one more for each further finding."""
    suites = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        suites,
        "testsuite",
        name="rftfl fuzz",
        tests=str(len(report.failures) or 1),
        failures=str(len(report.failures)),
        errors=str(int(not report.ok and not report.failures)),
    )
    for finding in report.failures:
        name = f"{report.subject}: {finding.file or finding.kind}"
        case = ElementTree.SubElement(suite, "testcase", classname="rftfl.fuzz", name=name)
        failure = ElementTree.SubElement(case, "failure", type=finding.kind, message=finding.detail)
        failure.text = f"{finding.replay or ''}\n{finding.case}"
        if finding.output:
            ElementTree.SubElement(case, "system-out").text = finding.output
    if not report.failures:
        case = ElementTree.SubElement(
            suite, "testcase", classname="rftfl.fuzz", name=report.subject
        )
        if report.undecided:
            ElementTree.SubElement(case, "error", message=f"{report.undecided} cases undecided")
        elif report.one_sided:
            ElementTree.SubElement(case, "error", message=f"every source was a {report.one_sided}")
        summary = f"{report.examples} new and {report.replayed} saved cases, seed {report.seed}"
        ElementTree.SubElement(case, "system-out").text = summary
    ElementTree.indent(suites)
    text = NOT_IN_XML.sub("\ufffd", ElementTree.tostring(suites, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'
