"""An adapter for `shuffle` that goes wrong as its argument says, from its third request."""

import json
import os
import subprocess
import sys
import time

fault = sys.argv[1]


def send(message):
    print(json.dumps(message), flush=True)


input()
if fault == "no-handshake":
    time.sleep(600)
send({"whp": 2 if fault == "version" else 1, "name": fault, "seeded": True})
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"], stdout=subprocess.DEVNULL)
for line in sys.stdin:
    request = json.loads(line)
    reply = {"id": request["id"], "results": [request["args"]["items"]] * request["repeat"]}
    if request["id"] >= 3:
        print("last words \x1b[2J", file=sys.stderr, flush=True)
        if fault == "crash":
            os.abort()
        if fault == "exit":
            sys.exit(0)
        if fault == "hang":
            time.sleep(600)
        if fault == "noise":
            print("loading...")
        while fault == "endless":
            sys.stdout.write("x" * 65536)
        reply |= {
            "wrong-id": {"id": 99},
            "too-few": {"results": reply["results"][1:]},
            "error": {"error": "out of cheese"},
            "nonsense": {"results": [None] * request["repeat"]},
        }.get(fault, {})
    send(reply)
