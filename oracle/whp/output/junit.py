"""Results as JUnit XML, which CI servers read. An inconclusive check is an error, not a skip."""

from xml.etree import ElementTree

from whp.output.text import printable, report
from whp.results import Results, standing
from whp.verdict import Status


def to_junit(results: Results) -> str:
    standings = list(map(standing, results.verdicts))
    totals = {
        "name": printable(f"whp {results.command} {results.target or ''}".strip()),
        "tests": str(len(standings)),
        "failures": str(standings.count(Status.FAIL)),
        "errors": str(standings.count(Status.ERROR) + standings.count(Status.INCONCLUSIVE)),
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for verdict, status in zip(results.verdicts, standings, strict=True):
        name = printable(verdict.mutant or f"{verdict.case} ({verdict.method})")
        case = ElementTree.SubElement(suite, "testcase", classname=verdict.claim, name=name)
        if status is not Status.PASS:
            tag = "failure" if status is Status.FAIL else "error"
            problem = ElementTree.SubElement(
                case, tag, type=status, message=printable(verdict.finding)
            )
            problem.text = report(verdict)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
