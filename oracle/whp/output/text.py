"""Verdicts as plain text, for the command line and the pytest plugin."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from whp.results import Results, standing
from whp.verdict import Status, Verdict

_SIGNS = {"equals": "= ", "at_most": "<= ", "at_least": ">= ", None: ""}


def printable(text: str) -> str:
    """A target's words stay words: no escape sequence of theirs reaches the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def report(verdict: Verdict, replay: str | None = None) -> str:
    """One verdict in full, as a bug report."""
    failed_by_chance = verdict.status is Status.FAIL and verdict.method == "statistical"
    fields = {
        "mutant": verdict.mutant,
        "promised": None if verdict.status is Status.ERROR else verdict.promise,
        "error" if verdict.status is Status.ERROR else "observed": verdict.finding,
        "chance": f"sound code fails this check with probability at most {verdict.alpha:.3g}"
        if failed_by_chance
        else None,
        "smallest": verdict.smallest,
        "cause": verdict.cause,
        "replay": replay or verdict.replay,
    }
    lines = [f"{verdict.status.upper()}  {verdict.claim}   {verdict.case}".rstrip()]
    lines += [
        f"  {name:<10} {text}".replace("\n", "\n" + " " * 13)
        for name, text in fields.items()
        if text
    ]
    return printable("\n".join(lines))


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.4g}"


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return printable("\n".join(lines))


def _measurements(verdicts: Iterable[Verdict]) -> str:
    header = ["", "claim", "input", "promised", "observed", "method", "tolerance", "trials"]
    rows = [
        [
            verdict.status.upper(),
            verdict.claim,
            verdict.case,
            f"{verdict.quantity} {_SIGNS[verdict.relation]}{_number(verdict.promised)}"
            if verdict.quantity
            else "-",
            _number(verdict.observed),
            verdict.method,
            _number(verdict.tolerance),
            f"{verdict.trials:,}",
        ]
        for verdict in verdicts
    ]
    return _table([header, *rows])


def _kills(verdicts: Iterable[Verdict]) -> str:
    words = {Status.FAIL: "CAUGHT", Status.PASS: "SURVIVED"}
    rows = [
        [
            words.get(v.status, v.status.upper()),
            v.claim,
            v.mutant or "",
            v.case,
            v.method,
            f"{v.trials:,}",
        ]
        for v in verdicts
    ]
    return _table([["", "by claim", "mutant", "on input", "method", "trials"], *rows])


def worth_reporting(verdicts: Sequence[Verdict]) -> Iterator[Verdict]:
    """For each claim its best-explained failure, each distinct error, and what is left open."""
    failures = [verdict for verdict in verdicts if standing(verdict) is Status.FAIL]
    failures.sort(key=lambda verdict: not (verdict.smallest or verdict.cause))
    errors = [verdict for verdict in verdicts if verdict.status is Status.ERROR]
    unsettled = [verdict for verdict in verdicts if verdict.status is Status.INCONCLUSIVE]
    yield from {(v.claim, v.mutant): v for v in reversed(failures)}.values()
    yield from list({v.finding: v for v in reversed(errors)}.values())[::-1][:3]
    if not failures and not errors:
        yield from sorted(unsettled, key=lambda verdict: not verdict.trials)[:3]


def tally(results: Results) -> dict[Status, int]:
    """How many verdicts have each standing, the worst first."""
    counts = Counter(map(standing, results.verdicts))
    return {status: counts[status] for status in reversed(Status) if counts[status]}


def word(results: Results, standing: Status) -> str:
    words = {Status.PASS: "caught", Status.FAIL: "survived"} if results.command == "mutants" else {}
    return words.get(standing, standing.value)


def summary(results: Results) -> str:
    parts = ", ".join(
        f"{count} {word(results, status)}" for status, count in tally(results).items()
    )
    ending = "; interrupted" if results.interrupted else ""
    return (
        f"{results.status.upper()}: {parts or 'nothing was judged'} (seed {results.seed}){ending}"
    )


def render(results: Results) -> str:
    verdicts = results.verdicts
    judged = [verdict for verdict in verdicts if verdict.status is not Status.ERROR]
    table = _kills if results.command == "mutants" else _measurements
    notes = dict.fromkeys(note for verdict in judged for note in verdict.notes)
    sections = [
        table(verdicts) if judged else "",
        *map(report, worth_reporting(verdicts)),
        printable("\n".join(f"Note: {note}" for note in notes if results.command == "check")),
        summary(results),
    ]
    return "\n\n".join(filter(None, sections))
