"""A run as plain text for a pipe or a log: one unwrapped line for each check, then the reports."""

from collections.abc import Iterable, Sequence

from whp.output import summary
from whp.results import Results, standing
from whp.verdict import Status, Verdict
from whp.verdict.wording import estimate, judged, labelled, number, printable, report, shown


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return printable("\n".join(lines))


def _measurements(verdicts: Iterable[Verdict]) -> str:
    header = ["", "claim", "input", "judged", "observed", "shown", "method", "tolerance", "trials"]
    rows = [
        [
            verdict.status.upper(),
            summary.name_of(verdict),
            verdict.case,
            judged(verdict),
            estimate(verdict),
            shown(verdict),
            verdict.method,
            "-" if verdict.tolerance is None else number(verdict.tolerance),
            f"{verdict.trials:,}",
        ]
        for verdict in verdicts
    ]
    return _table([header, *rows])


def _kills(results: Results) -> str:
    rows = [
        [
            summary.word(results, standing(verdict)).upper(),
            verdict.claim,
            verdict.mutant or "",
            verdict.case,
            verdict.method,
            f"{verdict.trials:,}",
        ]
        for verdict in results.verdicts
    ]
    return _table([["", "by claim", "mutant", "on input", "method", "trials"], *rows])


def brief(results: Results, *, verbose: bool = False) -> str:
    """Everything but the table."""
    worth = summary.worth_reporting(results.verdicts, every=verbose)
    limits = summary.limits(results)
    sections = [
        *(report(verdict, traceback=verbose) for verdict in worth),
        printable("\n".join(f"Note: {note}" for note in summary.notes(results))),
        labelled(summary.pass_heading(results), limits) if limits else "",
        summary.last_line(results),
    ]
    return "\n\n".join(filter(None, sections))


def render(results: Results, *, verbose: bool = False) -> str:
    if all(verdict.status is Status.ERROR for verdict in results.verdicts):
        return brief(results, verbose=verbose)
    table = _kills(results) if results.command == "mutants" else _measurements(results.verdicts)
    return f"{table}\n\n{brief(results, verbose=verbose)}"
