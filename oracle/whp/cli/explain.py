"""`whp explain`."""

import re
import shutil
import textwrap
from argparse import Namespace
from difflib import get_close_matches

from whp.claims import registry, sources
from whp.claims.model import Claim
from whp.cli.plain import heading, plain_markdown
from whp.errors import UsageError


def run(args: Namespace) -> int:
    claims = _named(args.claim)
    page, algorithm = claims[0].proof, claims[0].algorithm
    width = min(max(shutil.get_terminal_size().columns, 40), 100)
    proof, left_out = _needed(sources.read(page), {claim.id for claim in claims})
    parts = [
        textwrap.fill(f"{claim.id}: {claim.statement}", width, subsequent_indent="    ")
        for claim in claims
    ]
    for name in sources.code_of(page):
        parts += [heading(f"Code: {name}", "="), sources.read(name).rstrip()]
    parts += [heading(f"Proof: {page}", "="), plain_markdown(proof, width)]
    if left_out:
        parts.append(f"`whp explain {algorithm}` prints the page with all of its claims.")
    print("\n\n".join(parts))
    return 0


def _named(name: str) -> list[Claim]:
    claims = registry.all_claims()
    if found := [claim for claim in claims if name in (claim.id, claim.algorithm)]:
        return found
    names = sorted({claim.id for claim in claims} | {claim.algorithm for claim in claims})
    typed = name.strip().lower().replace("_", "-")
    near = [n for n in names if typed and typed in n][:3] or get_close_matches(typed, names)
    hint = f"did you mean {' or '.join(near)}?" if near else "`whp list` shows them"
    raise UsageError(f"there is no claim or algorithm {name!r}; {hint}")


def _needed(page: str, ids: set[str]) -> tuple[str, bool]:
    """The page without the sections of other claims, but for those that these proofs name."""
    sections = re.split(r"^(?=## )", page, flags=re.MULTILINE)
    proofs = {found[1]: text for text in sections if (found := re.match(r"## `(.+)`\n", text))}
    while more := {
        other for other in proofs.keys() - ids for id in ids if f"`{other}`" in proofs.get(id, "")
    }:
        ids = ids | more
    others = [text for id, text in proofs.items() if id not in ids]
    return "".join(text for text in sections if text not in others), bool(others)
