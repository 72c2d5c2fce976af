"""A reader who tries every count that the demo's withheld prevalences of limitation could rest on.

Beside the public figures, this reader has the populations, the deaths and the sample sizes, which
offices often publish, and the source code. A candidate is dropped as soon as a value, an error or
a limit that it implies would not be rounded to the public one.
"""

from collections import defaultdict

import numpy as np

from registry.methods import life_table, proportions, sullivan
from registry.methods.arrays import Z95

BANDS = np.array([15, 25, 35, 45, 55, 65, 75, 85])
ASKED = np.array([500, 600, 600, 600, 600, 550, 400, 200])
STATES, LOSS = ("moderate", "severe"), np.array([0.2, 0.5])  # of a year's worth
PLACE = ["region", "year", "subgroup"]
ESTIMATE = ["value", "se", "ci_low", "ci_high"]


class Population:
    """One sex of one place. `steps` are the precisions of its indicators.

    Candidates are arrays of (candidate, state, band).
    """

    def __init__(self, public, table, steps):
        ages, self.deaths, self.steps = table.age.to_numpy(), table.deaths.to_numpy(), steps
        survivors, years = table.survivors.to_numpy(), table.person_years.to_numpy()
        self.table = life_table.from_survivors(ages, survivors, years, life_table.Conventions())
        self.carried = sullivan.carry(self.table, BANDS)
        self.years = sullivan.years_by_survey_band(self.table, self.carried, np.arange(len(ages)))
        self.people = np.bincount(np.searchsorted(BANDS, ages, "right"), table.exposure)[1:]
        self.shown, self.few = defaultdict(dict), set()
        for indicator, state, age, flags, *estimate in public:
            at = np.searchsorted(BANDS if indicator == "prevalence" else ages, age)
            if "confidential" not in flags:
                self.shown[indicator, state][at] = estimate
            elif indicator == "prevalence" and "unreliable" in flags:
                self.few.add((state, at))

    def fits(self, implied, published, indicator, slack=1e-9):
        return np.abs(implied - published) <= self.steps[indicator] / 2 + slack

    def counts(self, state, band):
        """Those that a band's public prevalence allows or, if it is withheld, its flags."""
        every, shown = np.arange(ASKED[band] + 1), self.shown["prevalence", state]
        if band not in shown:
            return every[1:20] if (state, band) in self.few else every
        return every[self.fits(every / ASKED[band], shown[band][0], "prevalence", slack=1.01e-4)]

    def agree_in_value(self, p):
        """The positions of the candidate prevalences that give every public value."""
        left, life = np.arange(len(p)), life_table.remaining(self.table)
        for s, state in enumerate(STATES):
            for at, (value, *_) in self.shown["years_in_state", state].items():
                left = left[self.fits(p[left, s] @ self.years[at], value, "years_in_state")]
        for at, (value, *_) in self.shown["weighted_expectancy", ""].items():
            implied = life[at] - p[left] @ self.years[at] @ LOSS
            left = left[self.fits(implied, value, "weighted_expectancy")]
        return left

    def agree_in_interval(self, p, variance):
        """At birth, where the interval draws on every band."""
        kept = np.ones(len(p), bool)
        for s, state in enumerate(STATES):
            if estimate := self.shown["years_in_state", state].get(0):
                of_deaths = life_table.variance(self.table, self.deaths, p[:, s] @ self.carried.T)
                value = p[:, s] @ self.years[0]
                se = np.sqrt(variance[:, s] @ self.years[0] ** 2 + of_deaths[:, 0])
                implied = np.stack([value, se, value - Z95 * se, value + Z95 * se], axis=-1)
                kept &= self.fits(implied, estimate, "years_in_state").all(axis=1)
        return kept

    def candidates(self):
        """The counts that agree with this sex's values."""
        limited = np.array([self.counts("", band).item() for band in range(len(BANDS))])
        ranges = [self.counts("severe", band) for band in range(len(BANDS))]
        ranges = [each[each <= most] for each, most in zip(ranges, limited, strict=True)]
        severe = np.stack(np.meshgrid(*ranges), axis=-1).reshape(-1, len(BANDS))
        counts = np.stack([limited - severe, severe], axis=1)
        return np.random.default_rng(0).permutation(counts[self.agree_in_value(_shares(counts))])


def _shares(counts):
    return np.round(counts / ASKED, 4)  # as the files give them


def _variances(counts):
    return proportions.least_variance(_shares(counts), ASKED)


def possible_counts(women, men, both):
    """Every pair of candidates that gives all the public figures, a few at a time.

    Yields the counts of severe limitation, by sex, pair and band.
    """
    hers, his = women.candidates(), men.candidates()
    her_part, his_part = women.people / both.people, men.people / both.people
    her_p, his_p = her_part * _shares(hers), his_part * _shares(his)
    order = np.random.default_rng(0)
    for some in _batches(np.arange(len(hers)), 20):
        fit = np.ones((len(some), len(his)), bool)
        for s, state in enumerate(STATES):
            for at, (value, *_) in both.shown["prevalence", state].items():
                fit &= both.fits(her_p[some, None, s, at] + his_p[:, s, at], value, "prevalence")
        for pairs in _batches(order.permutation(np.argwhere(fit)), 200):
            her, him = some[pairs[:, 0]], pairs[:, 1]
            kept = both.agree_in_value(her_p[her] + his_p[him])
            her, him = her[kept], him[kept]
            of_her, of_him = _variances(hers[her]), _variances(his[him])
            variance = her_part**2 * of_her + his_part**2 * of_him
            kept = both.agree_in_interval(her_p[her] + his_p[him], variance)
            kept &= women.agree_in_interval(_shares(hers[her]), of_her)
            kept &= men.agree_in_interval(_shares(his[him]), of_him)
            yield {"female": hers[her[kept], 1], "male": his[him[kept], 1]}


def _batches(rows, size):
    return (rows[start : start + size] for start in range(0, len(rows), size))


def recovered(public, tables, steps, secrets):
    """For each of the `secrets`, the one count that is left, or NaN if several are."""
    rows = public[["indicator", "state", "age", "flags", *ESTIMATE]].to_numpy()
    of_cell, tables = public.groupby([*PLACE, "sex"]).indices, tables.groupby([*PLACE, "sex"])
    values = {index: set() for index in secrets.index}
    for place, wanted in secrets[[*PLACE, "sex", "age"]].groupby(PLACE):
        cells = [(*place, sex) for sex in ("female", "male", "all")]
        sexes = [
            Population(rows[of_cell[cell]], tables.get_group(cell).sort_values("age"), steps)
            for cell in cells
        ]
        for possible in possible_counts(*sexes):
            for row in wanted.itertuples():
                values[row.Index].update(possible[row.sex][:, np.searchsorted(BANDS, row.age)])
            if all(len(values[index]) > 1 for index in wanted.index):
                break
    assert all(values.values()), "the reader has ruled out the truth"
    return np.array([min(each) if len(each) == 1 else np.nan for each in values.values()])
