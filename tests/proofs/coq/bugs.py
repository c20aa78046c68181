"""A one-line bug in each proved algorithm breaks its proof. It is slow: run `make prove-bugs`.

After one whole build, each bug rebuilds only the model, the statements and its algorithm's proofs.
"""

import os
import shutil
import subprocess
import time

import pytest

import prove
from support import ROOT

# The file, its right and its wrong text, and the proofs that must stop at it.
BUGS = [
    ("sampling/fisher_yates", "randint(0, last)", "randint(0, last - 1)", "Shuffles"),
    ("sampling/draw_and_remove", "randrange(len(remaining))", "randrange(1)", "Shuffles"),
    ("sampling/reservoir", "coin(k, seen,", "coin(k, seen + 1,", "Reservoir"),
    ("sampling/uniform_pick", "randrange(len(items))", "randrange(1, len(items))", "UniformPick"),
    ("basics/find_one", "in range(probes)", "in range(probes - 1)", "FindOne"),
    ("basics/coin", "< numerator", "< numerator + 1", "Morris"),
    ("algebra/freivalds", "times(a, times(b, x))", "times(b, times(a, x))", "Freivalds"),
    ("algebra/freivalds", "in range(rounds)", "in range(1, rounds)", "Freivalds"),
    ("graphs/max_cut", "if rng.randrange(2)", "if rng.randrange(3)", "MaxCut"),
    ("graphs/max_cut", "in range(n) if", "in range(n + 1) if", "MaxCut"),
    ("logic/max_3_sat", "randrange(2) == 1", "randrange(3) == 1", "Max3Sat"),
    ("hashing/balls_in_bins", "] += 1", "] = 1", "BallsInBins"),
    ("hashing/random_function", "if key not in self.values", "if True", "RandomFunction"),
    ("hashing/dot_product_hash", "randrange(prime)", "randrange(1, prime)", "DotProduct"),
    ("hashing/carter_wegman", "randrange(1, prime)", "randrange(prime)", "CarterWegman"),
    ("hashing/carter_wegman", "2**61 - 1", "2**61 + 1", "Defaults"),
    ("filters/bloom", "[h(key)] = True", "[h(key)] = False", "BloomMembers"),
    ("filters/bloom", "in range(k)", "in range(k + 1)", "BloomMembers"),
    ("streaming/count_min", "return min(", "return max(", "CountMin"),
    ("streaming/morris", "(1 << self.x) - 1", "1 << self.x", "Morris"),
]

# Each would leave the model as it is, if it were not refused.
HOLES = [
    ("streaming/morris", "class Morris:", "coin = lambda *a, rng: True\nclass Morris:"),
    ("filters/bloom", "rng=rng) for _ in range(k)]", "rng=rng)] * k"),
    (
        "filters/bloom",
        "self.hashes = [RandomFunction(m, rng=rng) for",
        "h = RandomFunction(m, rng=rng); self.hashes = [h for",
    ),
]


def edit(reference, module, right, wrong):
    path = reference / f"{module}.py"
    assert path.read_text().count(right) == 1
    path.write_text(path.read_text().replace(right, wrong))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A folder in which the reference as it is has been proved."""
    folder = tmp_path_factory.mktemp("build")
    if prove.BUILD.exists():
        shutil.copytree(prove.BUILD, folder, dirs_exist_ok=True)
    prove.prove(prove.sources(), folder)
    return folder


def test_every_translated_file_has_a_bug():
    files = {name.rpartition(".")[0].replace(".", "/") for name in prove.TRANSLATED}
    assert files <= {module for module, *_ in BUGS}


def test_an_assumption_that_only_coq_can_see(built):
    files = prove.sources()
    files["theorems/UniformPick.v"] = """
        From Whp Require Import Statements.
        Unset Guard Checking.
        Fixpoint forever (n : nat) : uniform_pick_uniform := forever n.
        Definition uniform_pick_uniform_holds := forever 0."""
    with pytest.raises(prove.NotProved, match=r"rest on assumptions(.|\n)*forever"):
        prove.prove(files, built)


def test_a_proof_of_another_statement_by_the_same_name(built):
    files = prove.sources()
    files["theorems/UniformPick.v"] = """
        Module Statements. Definition uniform_pick_uniform := True. End Statements.
        Definition uniform_pick_uniform_holds := I."""
    with pytest.raises(prove.NotProved, match=r"Audit\.v(.|\n)*uniform_pick_uniform_holds"):
        prove.prove(files, built)


def test_a_changed_file_is_compiled_although_the_clock_went_back(tmp_path):
    prove.build({"Model.v": "Definition x := 0."}, tmp_path)
    tomorrow = time.time() + 86400
    os.utime(tmp_path / "Model.vo", (tomorrow, tomorrow))
    with pytest.raises(prove.NotProved, match=r"Model\.v"):
        prove.build({"Model.v": "Definition x := unknown."}, tmp_path)


@pytest.mark.parametrize(("module", "right", "wrong", "proofs"), BUGS)
def test_a_bug_breaks_the_proof(module, right, wrong, proofs, built, tmp_path):
    reference = shutil.copytree(prove.REFERENCE, tmp_path / prove.REFERENCE.name)
    edit(reference, module, right, wrong)
    with pytest.raises(prove.NotProved, match=rf'File "./theorems/{proofs}\.v".*\nError'):
        prove.build(prove.sources(reference), built, [f"theorems/{proofs}.vo"])


@pytest.mark.parametrize(("module", "right", "wrong"), HOLES)
def test_make_prove_refuses_what_the_model_would_miss(module, right, wrong, tmp_path):
    for part in ("proofs", "reference"):
        shutil.copytree(ROOT / part, tmp_path / part)
    edit(tmp_path / prove.REFERENCE.relative_to(ROOT), module, right, wrong)
    command = ["make", "--file", ROOT / "Makefile", "prove"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode != 0
    assert done.stderr.startswith("Not translated: ")
    assert f"{module}.py:" in done.stderr
