"""Today's package takes every call that a released one took."""

import pytest
import taut
from releases import RELEASES, read_json
from signatures import breaks, describe, describe_function


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_package_is_compatible(release):
    today = describe(taut)
    recorded = read_json(release / "recorded/python.json")
    assert [f"{name}: {why}" for name, old in recorded.items() for why in breaks(old, today.get(name))] == []


@pytest.mark.parametrize(
    ("later", "compatible"),
    [
        (lambda a, b=1, *, c=2, d=3, **keys: 0, True),
        (lambda a=0, b=1, e=4, *, c=2, f=5, d=3, **keys: 0, True),
        (lambda a, *, c=2, d=3, **keys: 0, False),
        (lambda a, b=1, *, d=3, **keys: 0, False),
        (lambda a, b=1, *, c=2, d=3: 0, False),
        (lambda z, b=1, *, c=2, d=3, **keys: 0, False),
        (lambda a, e=4, b=1, *, c=2, d=3, **keys: 0, False),
        (lambda a, b=1, *, d=3, c=2, **keys: 0, False),
        (lambda a, b=7, *, c=2, d=3, **keys: 0, False),
        (lambda a, b, *, c=2, d=3, **keys: 0, False),
        (lambda a, *, b=1, c=2, d=3, **keys: 0, False),
        (lambda a, /, b=1, *, c=2, d=3, **keys: 0, False),
        (lambda a, b=1, *, c=2, d=3, e, **keys: 0, False),
    ],
)
def test_only_additions_count_as_compatible(later, compatible):
    released = describe_function(lambda a, b=1, *, c=2, d=3, **keys: 0)
    assert (list(breaks(released, describe_function(later))) == []) == compatible


def test_a_lost_name_base_or_field_is_a_break():
    released = {"kind": "class", "bases": ["tuple"], "fields": ["a", "b"]}
    for later in (None, {"kind": "value"}, released | {"bases": []}, released | {"fields": ["b", "a"]}):
        assert list(breaks(released, later))
