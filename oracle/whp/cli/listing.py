"""`whp list`."""

import json
from argparse import Namespace
from typing import Any

from whp.claims import registry


def run(args: Namespace) -> int:
    entries = _kinds() if args.kinds else _claims(args.globs)
    if args.json:
        print(json.dumps(entries, indent=1))
    elif args.kinds:
        for kind in entries:
            print(f"{kind['kind']}: {kind['python']}\n  claims: {', '.join(kind['claims'])}")
            for name, wanted in kind["parameters"].items():
                print(f"  --set {name}: {wanted}")
    else:
        width = max(len(claim["id"]) for claim in entries)
        for claim in entries:
            print(f"{claim['id']:<{width}}  {claim['statement']}  [{claim['proof']}]")
    return 0


def _claims(globs: list[str]) -> list[dict[str, Any]]:
    return [
        {
            "id": claim.id,
            "statement": claim.statement,
            "proof": claim.proof,
            "kind": claim.sweep.kind.name if claim.sweep else None,
            "mutants": list(claim.mutants),
        }
        for claim in registry.select(globs)
    ]


def _kinds() -> list[dict[str, Any]]:
    return [
        {
            "kind": kind,
            "python": claims[0][1].kind.python,
            "claims": [claim.id for claim, _ in claims],
            "parameters": {
                name: parameter.wanted
                for _, sweep in claims
                for name, parameter in sweep.parameters.items()
            },
        }
        for kind, claims in registry.by_kind().items()
    ]
