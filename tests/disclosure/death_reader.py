"""A reader who tries whole numbers of deaths against the invented country's figures by cause.

The reader has the populations, the deaths from all causes by age, and the source code. A count is
safe only once other deaths are found, with another count, that give the same public figures. The
search for those starts from the truth: that helps it to find them, and makes none of them false.
"""

from functools import cached_property
from itertools import product

import numpy as np
import scipy

from registry.domain import avoidable, icd, standards
from registry.indicators.catalogue import INDICATORS
from registry.methods import life_table, rates
from registry.methods.cause_deletion import gain_variance
from tests.disclosure import lattice
from tests.disclosure.country import AGES, CAUSES, PARENT, SIZES

PLACES, SEXES = [*SIZES, PARENT], ["female", "male", "all"]
ESTIMATE = ["value", "se", "ci_low", "ci_high"]
YOUNG = AGES < 75
YEARS = rates.years_before(75, AGES[YOUNG], completed=False)
STANDARD = standards.SHIPPED["esp2013"].fitted(AGES, None).weights
_SHARES = [avoidable.shares(icd.ranges(f"{code}.9", "icd10")) for code, _, _ in CAUSES.values()]
LISTS = {
    "preventable_death_rate": np.array([each.preventable for each in _SHARES]),
    "treatable_death_rate": np.array([each.treatable for each in _SHARES]),
    "avoidable_death_rate": np.array([each.preventable + each.treatable for each in _SHARES]),
}
MOST_TRIED = 200_000
# How far from the truth a search looks in each band, and how many candidates it keeps.
SEARCHES = [(1, 200), (3, 1000), (0.4, 4000), (8, 4000), (2, 20_000)]


def with_totals(counts):
    """With the parent after the areas, and both sexes after each."""
    for axis in (0, 1):
        counts = np.concatenate([counts, counts.sum(axis, keepdims=True)], axis)
    return counts


def weights(people):
    """What a death at each age adds to the figures that are weighted sums."""
    young = np.where(YOUNG, 1e5 * STANDARD / STANDARD[YOUNG].sum() / people, 0)
    years = np.append(YEARS, np.zeros((~YOUNG).sum()))
    return {
        "crude_death_rate": np.full(len(AGES), 1e5 / people.sum()),
        "standardised_death_rate": 1e5 * STANDARD / people,
        "premature_death_rate": young,
        "years_of_life_lost": years,
        "years_of_life_lost_rate": young * years,
    }


class Public:
    """Each public number, as the range of those that are rounded to it."""

    def __init__(self, rows, open_ages):
        self.open_ages, self.ranges = open_ages, {}
        for row in rows.dropna(subset="value").itertuples():
            shown = np.array([getattr(row, name) for name in ESTIMATE])
            step = 10.0 ** -INDICATORS[row.indicator].unit.decimals
            first_digit = 10 ** np.floor(np.log10(np.abs(shown) + 1e-12) + 1e-9)
            half = np.minimum(step, first_digit) / 2 + 1e-9
            key = row.indicator, row.region, row.sex, row.cause, row.age
            self.ranges[key] = np.array([shown - half, shown + half])

    def of(self, code, place, sex, cause="", age=0):
        return self.ranges.get((code, PLACES[place], SEXES[sex], cause, age))


class Puzzle:
    """One cause in one place. Candidates are arrays of (candidate, women's then men's ages)."""

    def __init__(self, public, people, deaths, place, cause):
        self.public, self.place, self.cause, self.name = public, place, cause, [*CAUSES][cause]
        self.people, self.deaths = people, deaths
        self.truth, self.most = deaths[place, :2, cause].ravel(), deaths[place, :2].sum(1).ravel()

    @cached_property
    def clues(self):
        """A sex, the function from its deaths to some numbers, and the ranges of those."""
        found = [(sex, *clue) for sex in range(3) for clue in self._clues(sex)]
        return [each for each in found if each[2] is not None]

    def _clues(self, sex):
        place, name, of = self.place, self.name, self.public.of
        for code, each in weights(self.people[place, sex]).items():
            yield _summed(each, code), of(code, place, sex, name)
            all_causes = self.deaths[place, sex].sum(axis=0) @ np.array([each, each**2]).T
            total = np.array([all_causes - 1e-6, all_causes + 1e-6])
            yield _moments(each), self._left(total, np.ones(len(CAUSES)), code, sex)
        for code, shares in LISTS.items():
            if shares[self.cause] and (total := of(code, place, sex)) is not None:
                left = self._left(total[:, :2] ** [1, 2], shares, "premature_death_rate", sex)
                yield _moments(weights(self.people[place, sex])["premature_death_rate"]), left
        for age in (0, 45, 65):
            yield self._gain(sex, age), of("life_expectancy_gain", place, sex, name, age)
        for area in range(len(SIZES)) if PLACES[place] == PARENT else ():
            yield self._smr(area, sex), of("smr", area, sex, name)

    def _left(self, total, shares, code, sex):
        """A total's value and variance less those of the other causes, if all are public."""
        for cause, name in enumerate(CAUSES):
            deaths = self.deaths[self.place, sex, cause]
            if cause != self.cause and shares[cause] and deaths.any():
                if (part := self.public.of(code, self.place, sex, name)) is None:
                    return None
                total = total - shares[cause] * part[::-1, :2].clip(0) ** [1, 2]
        return total / shares[self.cause]

    def _gain(self, sex, age):
        def implied(removed):
            ages = AGES[self.public.open_ages[PLACES[self.place], SEXES[sex]] >= AGES]
            counts = self.people[self.place, sex], self.deaths[self.place, sex].sum(0), removed
            people, deaths, removed = (np.add.reduceat(c, range(len(ages)), -1) for c in counts)
            tables = [
                life_table.from_rates(ages, d / people, life_table.Conventions(), [0, 1, 0.5][sex])
                for d in (deaths + 0 * removed, deaths - removed)
            ]
            at = np.flatnonzero(ages == age)
            gain = (life_table.remaining(tables[1]) - life_table.remaining(tables[0]))[:, at]
            se = np.sqrt(gain_variance(tables, (1, 1), (removed, deaths - removed), people, at))
            return np.hstack([gain, se, (gain - 1.959964 * se).clip(0), gain + 1.959964 * se])

        return implied

    def _smr(self, area, sex):
        def implied(of_parent):
            expected = of_parent @ (self.people[area, sex] / self.people[self.place, sex])
            observed = np.full(len(expected), self.deaths[area, sex, self.cause].sum())
            with np.errstate(all="ignore"):
                return _numbers(rates.scaled_count(observed, 100 / expected))

        return implied

    def fitting(self, candidates):
        for sex, implied, ends in self.clues:
            if len(candidates):
                candidates = candidates[_within(implied(_of_sex(candidates, sex)), ends)]
        return candidates

    def unmoved(self, secrets):
        """Those of the (sex, age) for which a search finds no other count that fits."""
        assert len(self.fitting(self.truth[None])), "the reader has ruled out the truth"
        free = np.flatnonzero(self.most)
        steps = np.vstack([np.zeros(len(self.most)), np.eye(len(self.most))[free]])
        slopes, aims = [], []
        for sex, implied, (low, high) in self.clues:
            numbers = implied(_of_sex(self.truth + 1e-4 * steps, sex))
            half = np.maximum((high - low) / 2, 1e-4)
            slopes.append(((numbers[1:] - numbers[0]) / 1e-4 / half).T)
            aims.append(((low + high) / 2 - numbers[0]) / half)
        slopes, aims = np.vstack([steps[:0, free], *slopes]), np.concatenate([[], *aims])
        truth, most = self.truth[free], self.most[free]
        inward, found = (truth == 0) / 2 - (truth == most) / 2, self.truth[None]
        for reach, tried in SEARCHES:
            room = np.minimum(np.minimum(truth, most - truth), reach) + 0.5
            basis, target = np.vstack([slopes, np.diag(1 / room)]), np.append(aims, inward / room)
            mix = lattice.reduced(basis)
            for (sex, age), change in product(secrets, (1, -1)):
                if not _differs(found, self.truth, (sex, age)):
                    forced = np.vstack([basis, 20 * _of_sex(steps[1:], sex)[:, age]])
                    again = mix @ lattice.reduced(forced @ mix)
                    moves = lattice.nearest(forced, again, np.append(target, 20 * change), tried)
                    moves = moves[((moves >= -truth) & (moves <= most - truth)).all(axis=1)]
                    miss = np.abs(moves @ slopes.T - aims).max(axis=1, initial=0)
                    moves = moves[np.argsort(miss)[: tried // 4]] @ steps[1:]
                    found = np.vstack([found, self.fitting(self.truth + moves)])
            if not (secrets := [s for s in secrets if not _differs(found, self.truth, s)]):
                break
        return secrets

    def every_spread(self, sex):
        """All the deaths by age that fit one sex's own figures; none if too many must be tried."""
        clues = [(implied, ends) for of, implied, ends in self.clues if of == sex]
        sums = [bound for implied, ends in clues for bound in _linear(implied, ends)]
        found, most = np.zeros((1, len(AGES))), _of_sex(self.most[None], sex)[0].astype(int)
        for age in range(len(AGES)):
            if len(found) * (most[age] + 1) > MOST_TRIED:
                return found[:0]
            found = np.repeat(found, most[age] + 1, axis=0)
            found[:, age] = np.arange(len(found)) % (most[age] + 1)
            for each, low, high in sums:
                so_far, rest = found @ each, most[age + 1 :] @ each[age + 1 :]
                found = found[(so_far <= high) & (so_far + rest >= low)]
        for implied, ends in clues:
            found = found[_within(implied(found), ends)]
        return found

    def recovered(self, secrets):
        """Those of the (sex, age) that have the same count in every spread that fits."""
        spreads = {sex: self.every_spread(sex) for sex in {sex for sex, _ in secrets}}
        return [(sex, age) for sex, age in secrets if len({*spreads[sex][:, age]}) == 1]


def _within(numbers, ends):
    return ((ends[0] <= numbers) & (numbers <= ends[1])).all(axis=1)


def _linear(implied, ends):
    """For a weighted sum, the weights and the range of its value and of its variance."""
    if (each := getattr(implied, "weights", None)) is not None:
        yield each, *ends[:, 0]
        yield each**2, *(ends[:, 1].clip(0) ** 2 if ends.shape[1] == len(ESTIMATE) else ends[:, 1])


def _of_sex(candidates, sex):
    women, men = np.split(candidates, 2, axis=1)
    return (women, men, women + men)[sex]


def _differs(candidates, truth, secret):
    sex, age = secret
    return (_of_sex(candidates - truth, sex)[:, age] != 0).any()


def _numbers(estimate):
    return np.stack([estimate.value, np.sqrt(estimate.variance), estimate.low, estimate.high], 1)


def _summed(each, code):
    def implied(deaths):
        if code == "crude_death_rate":
            return _numbers(rates.scaled_count(deaths.sum(axis=1), each[0]))
        return _numbers(rates.weighted_sum(deaths[:, each > 0], each[each > 0], "dobson"))

    implied.weights = each
    return implied


def _moments(each):
    def implied(deaths):
        return deaths @ np.array([each, each**2]).T

    implied.weights = each
    return implied


def puzzles(registry, people, deaths, rows=None):
    """One for each place and cause, with its counts of 1 to 4 as pairs of a sex and an age."""
    ends = registry.sql("SELECT region, sex, max(age) AS age FROM life_tables GROUP BY region, sex")
    rows = registry.series(public=True) if rows is None else rows
    public = Public(rows, ends.set_index(["region", "sex"]).age)
    people, deaths = with_totals(people), with_totals(deaths).astype(float)
    for place, cause in np.ndindex(len(PLACES), len(CAUSES)):
        counts = deaths[place, :, cause]
        if secrets := [*map(tuple, np.argwhere((counts > 0) & (counts < 5)))]:
            yield Puzzle(public, people, deaths, place, cause), secrets


def recovered_totals(registry, deaths):
    """The counts of 1 to 4 at all ages, and those of them that no other table of counts allows."""
    rows = registry.series(["crude_death_rate", "smr"], public=True).dropna(subset="value")
    shown = set(zip(rows.region, rows.sex, rows.cause, strict=True))
    counts = deaths.sum(axis=-1)
    cells = with_totals(np.eye(counts.size).reshape(*counts.shape, -1))
    public = [(*place, cause) in shown for place in product(PLACES, SEXES) for cause in CAUSES]
    known = np.vstack([cells.reshape(len(public), -1)[public], *cells.sum(axis=2)])
    cells, sums = cells.reshape(len(public), -1), known @ counts.ravel()
    secrets = [(cell, n) for cell in cells if 0 < (n := cell @ counts.ravel()) < 5]

    def may_differ(cell, count, sign):
        other = scipy.optimize.milp(
            sign * cell, constraints=(known, sums, sums), integrality=np.ones(counts.size)
        )
        return round(cell @ other.x) != count

    return secrets, [each for each in secrets if not any(may_differ(*each, s) for s in (1, -1))]
