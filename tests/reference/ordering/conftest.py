import pytest


@pytest.fixture
def logged():
    """Wrap values in keys that know only `<`. Return the keys and the log of its operands."""

    def wrap(values):
        log = []

        class Key:
            def __init__(self, value):
                self.value = value

            def __lt__(self, other):
                log.append((self.value, other.value))
                return self.value < other.value

        return [Key(value) for value in values], log

    return wrap
