import shlex
import subprocess
import sys

import pytest

from support import write

SUITE = """
    import os, random, pytest

    def note(verdict):
        with open(f"{os.getpid()}.log", "a") as log:
            print(verdict.alpha, verdict.seed, verdict.trials, file=log)

    @pytest.mark.parametrize("p", [0.2, 0.5, 0.7])
    def test_coin(whp_assert, p):
        for _ in range(3):
            note(whp_assert.probability(lambda rng: rng.random() < p, equals=p, tolerance=0.1))

    def test_the_others(whp_assert):
        note(whp_assert.mean(lambda rng: rng.random(), equals=0.5, bounds=(0, 1), tolerance=0.1))
        note(whp_assert.distribution(lambda rng: rng.choice("ab"), {"a": 0.5, "b": 0.5}))
        note(*whp_assert.kind("shuffle", random.shuffle, n=2))
"""

FAILING = """
    import pytest

    @pytest.mark.parametrize("name", ["a b"])
    def test_biased(whp_assert, name):
        whp_assert.probability(lambda rng: rng.random() < 0.6, equals=0.5)

    def test_cut_short(whp_assert):
        whp_assert.probability(lambda rng: rng.random() < 0.5, equals=0.5, max_trials=10)

    def test_kind(whp_assert):
        whp_assert.kind("shuffle", lambda items: items, n=2)
"""


def run(directory, *arguments):
    command = [sys.executable, "-m", "pytest", "-p", "no:hypothesispytest", *arguments]
    return subprocess.run(command, cwd=directory, capture_output=True, text=True)


def logged(directory, *arguments):
    done = run(directory, *arguments)
    assert done.returncode == 0, done.stdout
    rows = sorted(line for log in directory.glob("*.log") for line in log.read_text().splitlines())
    for log in directory.glob("*.log"):
        log.unlink()
    return rows, done.stdout


def test_one_budget_and_one_seed_cover_the_run_under_xdist_too(tmp_path):
    write(tmp_path / "test_mine.py", SUITE)
    spread, output = logged(tmp_path, "-n", "2", "--whp-seed", "random")
    seed = output.partition("whp seed: ")[2].split()[0]
    assert logged(tmp_path, "--whp-seed", seed)[0] == spread
    assert len({row.split()[1] for row in spread}) == 12
    assert sum(float(row.split()[0]) for row in spread) == pytest.approx(0.75e-6)


def test_all_but_a_pass_fails_the_test_with_a_replay_line(tmp_path):
    write(tmp_path / "test_mine.py", FAILING)
    output = run(tmp_path, "--whp-seed=9").stdout
    assert "3 failed" in output
    assert "INCONCLUSIVE  probability" in output
    assert "FAIL  fisher-yates.uniform" in output
    replay = output.partition("  replay ")[2].splitlines()[0]
    assert shlex.split(replay) == ["pytest", "test_mine.py::test_biased[a b]", "--whp-seed=9"]
    assert "1 failed" in run(tmp_path, *shlex.split(replay)[1:]).stdout


def test_a_bad_seed(tmp_path):
    assert "--whp-seed must be a whole number" in run(tmp_path, "--whp-seed=x").stderr
