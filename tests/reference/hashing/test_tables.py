"""Every dictionary against a dict, one operation at a time."""

from random import Random

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.chaining import ChainedTable
from whp_reference.hashing.direct_address import BitVector, DirectAddressTable
from whp_reference.hashing.double_hashing import DoubleHashingTable
from whp_reference.hashing.heuristic_hash import DivisionHash
from whp_reference.hashing.linear_probing import LinearProbingTable
from whp_reference.hashing.open_addressing import Slot
from whp_reference.hashing.perfect_hash import CollisionFreeTable, PerfectHashTable
from whp_reference.hashing.random_function import RandomFunction

UNIVERSE = 13
keys = st.integers(0, UNIVERSE - 1)
values = st.integers(0, 9)
rngs = st.integers(0, 2**32).map(Random)
universal_families = st.sampled_from([CarterWegman, RandomFunction])
families = universal_families | st.just(lambda buckets, *, rng: DivisionHash(1))


class StaticMachine(RuleBasedStateMachine):
    @rule(key=keys)
    def delete(self, key):
        self.table.delete(key)
        self.model.pop(key, None)

    @invariant()
    def finds_what_the_dict_finds(self):
        for key in range(UNIVERSE):
            assert self.table.find(key) == self.model.get(key)


class DynamicMachine(StaticMachine):
    def __init__(self):
        super().__init__()
        self.model = {}
        self.peak = 0

    @rule(key=keys, value=values)
    def insert(self, key, value):
        self.table.insert(key, value)
        self.model[key] = value
        self.peak = max(self.peak, len(self.model))


class DirectAddressMachine(DynamicMachine):
    @initialize()
    def build(self):
        self.table = DirectAddressTable(UNIVERSE)


class ChainingMachine(DynamicMachine):
    @initialize(buckets=st.integers(1, 5), family=families, rng=rngs)
    def build(self, buckets, family, rng):
        self.table = ChainedTable(family(buckets, rng=rng))

    @invariant()
    def holds_each_item_once(self):
        stored = [item for chain in self.table.chains for item in chain]
        assert sorted(stored) == sorted(self.model.items())


class LinearProbingMachine(DynamicMachine):
    table_type = LinearProbingTable

    @initialize(size=st.sampled_from([2, 4, 16]), family=families, rng=rngs)
    def build(self, size, family, rng):
        self.first_size = size
        self.table = self.table_type(size, family, rng=rng)

    @invariant()
    def holds_each_item_once(self):
        stored = [slot for slot in self.table.slots if not isinstance(slot, Slot)]
        assert sorted(stored) == sorted(self.model.items())

    @invariant()
    def is_neither_too_full_nor_too_large(self):
        size = len(self.table.slots)
        assert self.table.used == size - self.table.slots.count(Slot.EMPTY)
        assert 2 * self.table.used < size <= max(self.first_size, 8 * self.peak)


class DoubleHashingMachine(LinearProbingMachine):
    table_type = DoubleHashingTable


class PerfectHashMachine(StaticMachine):
    table_type = PerfectHashTable

    @initialize(items=st.dictionaries(keys, values), family=universal_families, rng=rngs)
    def build(self, items, family, rng):
        self.table = self.table_type(items, family, rng=rng)
        self.model = dict(items)


class CollisionFreeMachine(PerfectHashMachine):
    table_type = CollisionFreeTable


class BitVectorMachine(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.vector = BitVector(UNIVERSE)
        self.model = set()

    @rule(key=keys)
    def add(self, key):
        self.vector.add(key)
        self.model.add(key)

    @rule(key=keys)
    def delete(self, key):
        self.vector.delete(key)
        self.model.discard(key)

    @invariant()
    def contains_what_the_set_contains(self):
        assert {key for key in range(UNIVERSE) if key in self.vector} == self.model


TestDirectAddress = DirectAddressMachine.TestCase
TestBitVector = BitVectorMachine.TestCase
TestChaining = ChainingMachine.TestCase
TestLinearProbing = LinearProbingMachine.TestCase
TestDoubleHashing = DoubleHashingMachine.TestCase
TestPerfectHash = PerfectHashMachine.TestCase
TestCollisionFree = CollisionFreeMachine.TestCase
