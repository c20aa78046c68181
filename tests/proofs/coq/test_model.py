"""The model of each translated algorithm behaves as its Python does."""

import pytest

import prove
from translator import translate
from whp.claims.vectors import VectorSet, each, hashing, vector_sets_by_algorithm
from whp.output.vector_files import Recorder
from whp_reference.hashing.random_function import RandomFunction

# How the vectors drive each structure. An operation is whether it adds, a key and a count.
DRIVERS = """
Definition operate S A (add : S -> Z -> Z -> program S) (ask : S -> Z -> program (S * A))
    B (state : S -> B) (make : program S) (operations : seq (bool * Z * Z)) :=
  let! s := make in
  let! (s, answers) := for_each operations (s, [::]) (fun '(adds, key, count) '(s, answers) =>
    if adds then let! s := add s key count in Return (s, rcons answers None)
    else let! (s, answer) := ask s key in Return (s, rcons answers (Some answer))) in
  Return (answers, state s).
Arguments operate {S A} add ask {B}.
Definition reading {S K} (ask : S -> K -> program Z) s key := let! x := ask s key in Return (s, x).
Definition hashing {H K} (call : H -> K -> program (H * Z)) (make : program H) keys :=
  let! h := make in
  let! (_, xs) := for_each keys (h, [::]) (fun key '(h, xs) =>
    let! (h, x) := call h key in Return (h, rcons xs x)) in
  Return xs.
Definition bloom := operate (fun s key _ => BloomFilter'add s key) BloomFilter'__contains__
  (fun s => [seq bit.1 | bit <- enumerate (BloomFilter'bits s) 0 & bit.2]).
Definition row := operate CountMinRow'add (reading CountMinRow'estimate) CountMinRow'counters.
Definition sketch := operate CountMin'add (reading CountMin'estimate)
  (fun s => map CountMinRow'counters (CountMin'rows s)).
Definition increment s (_ : Z) :=
  let! s := Morris'increment s in reading (fun s _ => Morris'estimate s) s 0.
"""
MERSENNE_61 = 2**61 - 1
IDENTITY = [[1, 0], [0, 1]]
PRODUCTS = [IDENTITY, [[1, 0], [0, -2]], [[2, -1], [0, 1]], [[1], [0, 1]], [[1, 0]]]
LISTS = [list(range(10, 10 + n)) for n in range(5)]
BITS = [[], [0], [0, 1, 1], [2, 0, 1, 0]]
QUERIES = each("contains", "a") + each("add", "a", "b") + each("contains", "a", "c", "c")
UPDATES = each("add", (0, 2), 1, (3, 4)) + each("estimate", 1, 4)
STREAMS = [UPDATES, each("add", (1, -1)), each("estimate", 5), each("estimate", -1)]

# For each: the call in Coq, the names of its arguments, and small inputs, bad ones among them.
CALLS = {
    "freivalds": (
        "freivalds' {} {} {} {}",
        "a b c rounds",
        [(IDENTITY, IDENTITY, c, k) for c in PRODUCTS for k in (0, 1, 2)] + [([], [], [], 1)],
    ),
    "find_one_monte_carlo": ("find_one_monte_carlo' {}", "bits", [(bits,) for bits in BITS]),
    "find_one_cut_off": (
        "find_one_cut_off' {} {}",
        "bits probes",
        [(bits, probes) for bits in BITS for probes in (-1, 0, 3)],
    ),
    "BloomFilter": (
        "bloom (BloomFilter'__init__ {} {}) {}",
        "m k operations",
        [(m, k, QUERIES) for m, k in [(0, 1), (1, 0), (1, 2), (4, 1), (2, 2), (3, 2)]],
    ),
    "random_cut": ("random_cut' {}", "n", [(-1,), (0,), (4,)]),
    "balls_in_bins": ("balls_in_bins' {} {}", "balls bins", [(-1, 2), (2, 0), (0, 1), (4, 3)]),
    "CarterWegman": (
        "hashing (reading CarterWegman'__call__) (CarterWegman'__init__ {} {}) {}",
        "buckets prime keys",
        [(0, 5, []), (2, 1, []), (3, 7, [0, 1, 6]), (2, 5, [5]), (2, 5, [-1])],
    ),
    "DotProductHash": (
        "hashing (reading DotProductHash'__call__) (DotProductHash'__init__ {} {}) {}",
        "length prime keys",
        [(-1, 2, []), (1, 1, []), (0, 2, [[]])]
        + [(2, 3, keys) for keys in ([[0, 1], [2, 2]], [[1]], [[0, 3]], [[-1, 0]])],
    ),
    "RandomFunction": (
        "hashing RandomFunction'__call__ (RandomFunction'__init__ {}) {}",
        "buckets keys",
        [(0, []), (3, [7, -7, 7, 0])],
    ),
    "random_assignment": ("random_assignment' {}", "n", [(-1,), (0,), (3,)]),
    "draw_and_remove": ("@draw_and_remove' Z {}", "items", [(items,) for items in LISTS]),
    "fisher_yates": ("@fisher_yates''in_place Z {}", "items", [(items,) for items in LISTS]),
    "reservoir_sample": (
        "@reservoir_sample' Z {} {}",
        "stream k",
        [(stream, k) for stream in LISTS for k in (-1, 0, 1, 2)],
    ),
    "uniform_pick": ("@uniform_pick' Z {}", "items", [([],), ([5],), ([5, 6, 5],)]),
    "CountMinRow": (
        "row (CountMinRow'__init__ {} {}) {}",
        "width prime operations",
        [(0, 5, [])] + [(3, 5, stream) for stream in STREAMS],
    ),
    "CountMin": (
        "sketch (CountMin'__init__ {} {} {}) {}",
        "width depth prime operations",
        [(2, 0, 5, []), (2, 2, 5, UPDATES)] + [(2, 1, 5, stream) for stream in STREAMS],
    ),
    "Morris": (
        "hashing increment Morris'__init__ (range 0 {})",
        "increments",
        [(n,) for n in (0, 1, 7)],
    ),
}
VECTORS = {
    "RandomFunction": VectorSet(RandomFunction, "the buckets", [], hashing),
    **{v.reference.__name__: v for sets in vector_sets_by_algorithm().values() for v in sets},
}


def in_python(name, input, rng):
    try:
        output = VECTORS[name].run(input, rng)
    except ValueError:
        return "ValueError"
    return tuple(output.values()) if isinstance(output, dict) else output


def operation(method, key, count=1):
    number = int.from_bytes(key.encode()) if isinstance(key, str) else key
    return str(method == "add").lower(), number, count


def arguments(name, input):
    given = {"prime": MERSENNE_61, **input}
    given["operations"] = [operation(*step) for step in input.get("operations", ())]
    return [given[parameter] for parameter in CALLS[name][1].split()]


def draw(recorded):
    if "real" in recorded:
        return "Real {} {}".format(*recorded["real"].as_integer_ratio())
    return "Integer ({min}) ({max}) ({value})".format(**recorded)


def small_inputs(name):
    _, parameters, inputs = CALLS[name]
    return [dict(zip(parameters.split(), input, strict=True)) for input in inputs]


def recorded_runs(name):
    for example in VECTORS[name].examples:
        rng = Recorder(f"{name}/{example.catches}", example.first_draws)
        yield example.input, in_python(name, example.input, rng), list(map(draw, rng.draws))


@pytest.fixture(scope="module")
def model():
    return translate(prove.REFERENCE, prove.TRANSLATED)


def test_the_committed_model_is_fresh(model):
    assert (prove.HERE / "Model.v").read_text() == model, "run `make model`, then `make prove`"


def test_everything_that_is_translated_is_compared():
    assert {name.rpartition(".")[2] for name in prove.TRANSLATED} == set(CALLS)


def test_the_exact_distributions_are_the_same(evaluate, assert_same_laws, model):
    cases = [(name, input) for name in CALLS for input in small_inputs(name)]
    calls = [(f"paths ({CALLS[name][0]})", arguments(name, input)) for name, input in cases]
    assert_same_laws(in_python, cases, evaluate(model + DRIVERS, calls))


def test_the_outputs_are_the_same_on_the_draws_of_the_vectors(evaluate, model):
    cases = [(name, *run) for name in CALLS for run in recorded_runs(name)]
    assert {name for name, *_ in cases} == set(CALLS) - {"RandomFunction"}  # it has no vectors
    calls = [
        (f"passed [:: replay ({CALLS[name][0]}) {{}}]", [*arguments(name, input), draws])
        for name, input, _, draws in cases
    ]
    endings = evaluate(model + DRIVERS, calls)
    for (name, input, output, _), ending in zip(cases, endings, strict=True):
        assert ending == [output], (name, input)
