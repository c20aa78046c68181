"""What `make prove` does before it needs Coq. `bugs.py` has the rest."""

import subprocess
import sys

import pytest

import prove


def test_without_coq_it_names_the_packages(tmp_path):
    command = [sys.executable, "-B", prove.HERE / "prove.py"]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.endswith(f"apt-get install {' '.join(prove.PACKAGES)}\n")


@pytest.mark.parametrize("text", ["Lemma unused : False. Admitted.", "Axiom unused : False."])
def test_an_assumption_fails_even_if_nothing_uses_it(text, tmp_path):
    with pytest.raises(prove.NotProved, match=r"tools/Extra.v:2: \w+ makes an assumption"):
        prove.prove({**prove.sources(), "tools/Extra.v": f"\n{text}"}, tmp_path)
