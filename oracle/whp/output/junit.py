"""Results as JUnit XML, which CI servers read. An inconclusive check is an error, not a skip."""

from collections import Counter
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from whp.results import Results, standing
from whp.verdict import Status, Verdict
from whp.verdict.wording import printable, report


def _names(verdicts: Sequence[Verdict]) -> Iterator[str]:
    """A name says how the check was set up and not how it came out, so that it has a history."""
    taken: Counter[tuple[str, str]] = Counter()
    for verdict in verdicts:
        name = verdict.mutant or f"{verdict.case} ({verdict.trace.stage or verdict.method})"
        taken[key := (verdict.claim, printable(name))] += 1
        yield key[1] + (f" #{taken[key]}" if taken[key] > 1 else "")


def to_junit(results: Results) -> str:
    verdicts = results.verdicts
    standings = list(map(standing, verdicts))
    totals = {
        "name": printable(f"whp {results.command} {results.target or ''}".strip()),
        "tests": str(len(standings)),
        "failures": str(standings.count(Status.FAIL)),
        "errors": str(standings.count(Status.ERROR) + standings.count(Status.INCONCLUSIVE)),
        "time": f"{results.seconds:.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    timed = any(verdict.trace.seconds for verdict in verdicts)  # a recording is read once for all
    for verdict, status, name in zip(verdicts, standings, _names(verdicts), strict=True):
        seconds = verdict.trace.seconds if timed else results.seconds / len(verdicts)
        case = ElementTree.SubElement(
            suite, "testcase", classname=verdict.claim, name=name, time=f"{seconds:.3f}"
        )
        if status is not Status.PASS:
            tag = "failure" if status is Status.FAIL else "error"
            problem = ElementTree.SubElement(
                case, tag, type=status, message=printable(verdict.finding)
            )
            problem.text = report(verdict, traceback=True)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
