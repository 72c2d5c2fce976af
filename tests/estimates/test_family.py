"""Whatever a family leaves out of its declaration fails loudly."""

from dataclasses import replace

import pytest

from registry.analysis.snapshot import snapshot
from registry.domain.words import Words
from registry.estimates.family import Link
from registry.estimates.inputs import UndeclaredError
from registry.indicators import catalogue, gains, health, morbidity, mortality
from tests import made_up


def without(family, field, name):
    return replace(family, **{field: tuple(set(getattr(family, field)) - {name})})


@pytest.mark.parametrize("shared_first", [False, True])
def test_it_cannot_read_what_it_does_not_declare(lite, shared_first):
    """Not even through life tables that another family has built."""
    lite.load("population", made_up.population(), compute=False)
    lite.load("deaths", made_up.deaths(), compute=False)
    for field, name in (
        ("reads", "population"),
        ("settings", "life_table.a0"),
        ("classifications", "regions"),
    ):
        with snapshot(lite.database) as snap:
            if shared_first:
                assert list(mortality.compute(snap.inputs(mortality.FAMILY, "A", 2020, 2020)))
            inputs = snap.inputs(without(mortality.FAMILY, field, name), "A", 2020, 2020)
            with pytest.raises(UndeclaredError, match=name):
                list(mortality.compute(inputs))
    with snapshot(lite.database) as snap, pytest.raises(UndeclaredError, match="siblings"):
        alone = replace(morbidity.FAMILY, reads_siblings=None)
        list(morbidity.compute(snap.inputs(alone, "A", 2020, 2020)))


@pytest.mark.parametrize(
    "fault",
    [
        {"settings": ("life_table.a1",)},
        {"reads": ("deaths", "life-table", "births")},
        {"needs": ("panel",)},
        {"needs": ()},
        {"classifications": ("region",)},
        {"links": (Link("life_expectancy", ("evsi",), ("age",)),)},
        {"links": (Link("evsi", ("life_expectancy",), ("ages",)),)},
    ],
)
def test_a_mistyped_declaration_is_refused(fault):
    with pytest.raises(ValueError, match="Family mortality"):
        replace(mortality.FAMILY, **fault)


def test_text_needs_both_languages():
    with pytest.raises(ValueError, match="lacks a language"):
        Words("Deaths", "")


def test_the_catalogue_refuses_a_clash_or_a_wrong_order():
    copy = replace(
        health.FAMILY, name="copy", indicators=tuple(map(replace, health.FAMILY.indicators))
    )
    with pytest.raises(ValueError, match="Two indicators"):
        catalogue.indexed([mortality.FAMILY, health.FAMILY, copy])
    with pytest.raises(ValueError, match="must come before"):
        catalogue.indexed([gains.FAMILY, mortality.FAMILY])


def test_it_cannot_compute_what_it_does_not_list(lite, monkeypatch):
    renamed = replace(mortality.FAMILY.indicators[0], code="life")
    monkeypatch.setattr(catalogue, "FAMILIES", [replace(mortality.FAMILY, indicators=(renamed,))])
    lite.load("population", made_up.population(), compute=False)
    with pytest.raises(ValueError, match="without listing"):
        lite.load("deaths", made_up.deaths())
