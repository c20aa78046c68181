"""An adapter written for whp 0.1.0. Never change it: every later release must accept it."""

import json
import random
import sys


def shuffle(rng, items):
    return rng.sample(items, len(items))


hello = json.loads(input())
assert (hello["whp"], hello["kind"]) == (1, "shuffle")
print(json.dumps({"whp": 1, "name": "old", "seeded": True}), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    rng = random.Random(request["seed"])
    results = [shuffle(rng, **request["args"]) for _ in range(request["repeat"])]
    print(json.dumps({"id": request["id"], "results": results}), flush=True)
