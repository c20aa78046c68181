import pytest

from whp_reference.hashing.direct_address import BitVector, DirectAddressTable


@pytest.mark.parametrize(("universe", "size"), [(0, 0), (1, 1), (8, 1), (9, 2), (10_000, 1250)])
def test_a_bit_vector_packs_eight_keys_to_a_byte(universe, size):
    vector = BitVector(universe)
    for key in range(universe):
        vector.add(key)
    assert len(vector.bytes) == size
    assert sum(byte.bit_count() for byte in vector.bytes) == universe


@pytest.mark.parametrize("key", [-1, 5])
def test_every_operation_refuses_a_key_outside_the_universe(key):
    table, vector = DirectAddressTable(5), BitVector(5)
    on_table = [lambda key: table.insert(key, "value"), table.find, table.delete]
    for operation in [*on_table, vector.add, vector.__contains__, vector.delete]:
        with pytest.raises(ValueError, match=f"got {key}"):
            operation(key)


@pytest.mark.parametrize("structure", [DirectAddressTable, BitVector])
def test_refuses_a_negative_universe(structure):
    with pytest.raises(ValueError, match="got -1"):
        structure(-1)
