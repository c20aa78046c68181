"""`whp list`."""

import json
from argparse import Namespace
from typing import Any

from whp.claims import registry
from whp.kinds.registry import all_kinds, kind_checking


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
            "kind": kind.name if (kind := kind_checking(claim.id)) else None,
            "mutants": list(claim.mutants),
        }
        for claim in registry.select(globs)
    ]


def _kinds() -> list[dict[str, Any]]:
    return [
        {
            "kind": kind.name,
            "python": kind.shape.python,
            "claims": [sweep.claim for sweep in kind.sweeps],
            "parameters": {name: parameter.wanted for name, parameter in kind.parameters.items()},
        }
        for kind in all_kinds().values()
    ]
