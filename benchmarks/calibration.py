"""How often the oracle is wrong."""

from loky import ProcessPoolExecutor

from exact_rates import exact_outcome
from pages import table
from simulation import scenarios, wrong_verdicts
from whp.statistics import Probability

RUNS = 100_000
LEVELS = (0.01, 0.001)


def exact_section():
    rows = []
    for relation, p, tolerance, level in (
        ("at_most", 0.125, 0.0125, 1e-9),
        ("at_most", 0.125, 0.0125, 1e-2),
        ("equals", 0.5, 0.02, 1e-6),
        ("at_most", 0.001, 0.001, 1e-6),
        ("at_least", 0.9, 0.02, 1e-6),
    ):
        test = Probability(**{relation: p}, tolerance=tolerance)
        sound = exact_outcome(test, p, level, level)
        broken = exact_outcome(test, p + test.bound.forbidden[0] * tolerance, level, level)
        rates = (sound.fails + sound.dropped, broken.passes + broken.dropped)
        promise = f"`{relation}={p}, tolerance={tolerance}`"
        rows.append([promise, f"{level:g}", *(f"{rate:.2g}" for rate in rates)])
    return table(["promise", "α = β", "false alarms", "false passes"], rows)


def _part(index, seed, runs):
    return wrong_verdicts(scenarios()[index], LEVELS, runs, [index, seed])


def simulated_section():
    parts, rows = 10, []
    with ProcessPoolExecutor(env={"OPENBLAS_NUM_THREADS": "1"}) as pool:
        futures = [
            [pool.submit(_part, index, seed, scenario.runs(RUNS) // parts) for seed in range(parts)]
            for index, scenario in enumerate(scenarios())
        ]
        for scenario, pending in zip(scenarios(), futures, strict=True):
            counts = map(sum, zip(*(future.result() for future in pending), strict=True))
            error = "false alarm" if scenario.wrong == "fail" else "false pass"
            runs = scenario.runs(RUNS)
            rows.append([scenario.name, error, f"{runs:,}", *(f"{n / runs:.5f}" for n in counts)])
    return table(
        ["test and distribution", "error", "runs", *(f"rate at {level}" for level in LEVELS)], rows
    )
