import pytest


@pytest.fixture
def plain(registry):
    """A registry with the conventions of `made_up.longhand`, on each database."""
    registry.configure({"life_table.a0": 0.1})
    return registry
