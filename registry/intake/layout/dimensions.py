"""A dimension is named by its values: a column of ages is the age, whatever its header."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from registry.domain import frames, icd
from registry.domain.errors import listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout.captions import SAID
from registry.intake.layout.grid import Cell, type_of
from registry.intake.layout.headers import LABEL, hinted, tidy_name
from registry.intake.layout.places import are_places, separate_codes_and_names
from registry.intake.layout.unfolding import ACROSS
from registry.intake.parsing import lexicon, times
from registry.intake.parsing.ages import is_age
from registry.intake.parsing.labels import DIMENSIONS, are_ages, dimensions_in, part_of, split
from registry.intake.parsing.terms import is_sex, is_total
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.intake.texts import texts_of

_READS_AS: dict[str, Callable[[str], bool]] = {"age": is_age, "sex": is_sex, "year": times.is_time}
_MOST_LABELS = 2000  # of ages, sexes or years in one column
_DATED = re.compile(r"(19|20)\d\d ?[-/_A-Za-z]|[-/_A-Za-z] ?(19|20)\d\d\b")  # such as 1991Q1
_NO_PLACE = ("time.birth", "columns.group", "columns.type")  # as in `Area type`
_MOSTLY = 0.7


class Merit(NamedTuple):
    """How much of a table of the kind some rows are. The earlier fields count for more."""

    has_ages: bool
    has_figures: bool
    other_dimensions: int  # of sex and year
    has_numbers: bool

    @property
    def essentials(self) -> tuple[bool, bool]:
        return self.has_ages, self.has_figures


class _Strength(NamedTuple):
    """Of a column's claim to be a dimension. The earlier fields count for more."""

    fits: bool
    varies: bool = False
    ages: int = 0
    labelled_ages: int = 0  # as against bare numbers
    header: int = 0


@dataclass(frozen=True)
class _Claim:
    column: str
    strength: _Strength
    within: bool = False  # the dimension is only a part of each label


def merit(table: Table, rows: pd.DataFrame) -> Merit:
    given = {*table.mapping.set, *table.mapping.extract, *table.mapping.rename.values()}
    age, sex, year = (bool(_claims(table, rows, name)) for name in DIMENSIONS)
    figures = rows[table.kind.value].cat.categories[:100] if table.kind.value in rows else []
    counted = any(type_of(text) in (Cell.NUMBER, Cell.SIGN) for text in figures)
    return Merit(age or "age" in given, len(figures) > 0, sex + year, counted)


def name_dimensions(table: Table, captions: Collection[str]) -> None:
    """Names the columns of age, sex and year. `captions` come from `name: value` lines."""
    mapping = table.mapping
    for name in captions:  # what the user sets comes first, and is compared with the titles
        meant = tidy_name(table, name) or next(
            (d for d in ("region", *DIMENSIONS) if hinted(name, d)), ""
        )
        if meant in mapping.set and name in table.rows and table.rows[name].nunique() == 1:
            table.drop([name])
    claims = {name: _claims(table, table.rows, name) for name in DIMENSIONS}
    sources = {name: table.rows[ranked[0].column] for name, ranked in claims.items() if ranked}
    for name, source in sources.items():
        best = claims[name][0]
        if name in (*mapping.extract, *mapping.rename.values()) or _is_unsure(table, name, best):
            continue
        if name in table.rows and name != best.column:
            table.rename({name: f"{name} (as in the file)"})
        _take(table, name, best, source)
    table.drop([c for c in table.rows if c.startswith((SAID, ACROSS))])


def _take(table: Table, name: str, claim: _Claim, source: pd.Series) -> None:
    if claim.within:
        table.rows[name] = frames.recode(source, lambda text: part_of(text, name))
        table.headers[name] = claim.column
    elif claim.column.startswith("_") or claim.column not in table.rows:
        table.rows[name] = source
    else:
        table.rename({claim.column: name})
    if claim.column.startswith(SAID):
        table.note(f"Took the {name} from the titles: {listed(frames.distinct(source), 6)}.")


def _is_unsure(table: Table, name: str, claim: _Claim) -> bool:
    """Whether a claim yields to the user's `set`, or a title's year to other years in the file."""
    values = table.rows[claim.column].cat.categories if claim.column in table.rows else []
    if claim.column.startswith(SAID) and len(values) == 1:
        years = {
            year[:9].split(" (")[0] for title in table.titles for year in times.years_in(title)
        }
        labels = (table.texts(column) for column in table.columns)
        dated = any(len(texts) > 1 and _DATED.search(texts[-1]) for texts in labels)
        return name in table.mapping.set or (name == "year" and (len(years) > 1 or dated))
    hidden = claim.column.startswith("_") and claim.strength.fits
    return name in table.mapping.set and not hidden and tidy_name(table, claim.column) != name


def _claims(table: Table, rows: pd.DataFrame, name: str) -> list[_Claim]:
    """The columns that could be a dimension, the likeliest first."""
    summed = table.mapping.columns_in("sum")
    found = []
    for column in rows.columns:
        if column in (ACROSS + name, SAID + name):
            texts = [text for text in rows[column].cat.categories if text]
            strength = _Strength(
                True, len(texts) > 1, header=1 if column.startswith(ACROSS) else -1
            )
            vague = name == "sex" and "sex" not in dimensions_in(texts)  # `Persons` may be a unit
            if texts:
                found.append(_Claim(column, _Strength(False) if vague else strength))
        elif not column.startswith("_") and tidy_name(table, column) in (None, *DIMENSIONS):
            idle = words(column) in summed and tidy_name(table, column) is None
            claim = None if idle else _claim(table, rows, column, name)
            found += [claim] if claim else []
    return sorted(found, key=lambda claim: claim.strength, reverse=True)


def _claim(table: Table, rows: pd.DataFrame, column: str, name: str) -> _Claim | None:
    """A column's claim to be a dimension, from its values and its header; None if it has none."""
    named = 3 if tidy_name(table, column) == name else 2 if hinted(column, name) else 0
    if name == "year" and lexicon.mentions(column, "time.birth", "time.other_date") and named < 3:
        return None
    if len(rows[column].cat.categories) > _MOST_LABELS and named < 3:
        return None
    every = [text for text in texts_of(rows[column].array) if text]
    if not named and sum(map(_is_figure, every[:20])) > 10:
        return None
    types = {text: type_of(text) for text in every}
    texts = [text for text in every if types[text] != Cell.TOTAL or split(text).says]
    if not (named or (every and _shows_itself(rows, column, name, every))):
        return None
    fitting = [text for text in texts if _READS_AS[name](text)]
    varies = len(every) > 1
    if every and len(fitting) >= _MOSTLY * len(texts):
        labelled = sum(types[text] == Cell.AGE for text in fitting)
        finest = (len(fitting), labelled) if name == "age" else (0, 0)
        return _Claim(column, _Strength(True, varies, *finest, header=named))
    worded = [text for text in texts if types[text] in (Cell.TEXT, Cell.TOTAL)]
    within = sum(name in split(text).says for text in worded) >= max(_MOSTLY * len(texts), 1)
    if within and (varies or named) and name in dimensions_in(texts):
        return _Claim(column, _Strength(True, varies, header=named - 1), within=True)
    coded = name == "sex" and all(text.isdigit() for text in texts) and len(every) < 5
    by_header = named == 3 or (named and coded)
    return _Claim(column, _Strength(False, varies, header=named)) if by_header else None


def _is_figure(text: str) -> bool:
    return type_of(text) == Cell.NUMBER and not (text.isdigit() and len(text) < 4)


def _shows_itself(rows: pd.DataFrame, column: str, name: str, texts: list[str]) -> bool:
    """Whether the values alone show the dimension. Counts and years of birth show none."""
    if name == "age":
        several = len(texts) > 1 or texts[0].endswith("+")
        bare = all(type_of(text) in (Cell.NUMBER, Cell.TOTAL, Cell.SIGN) for text in texts)
        return are_ages(texts) if bare else several and "age" in dimensions_in(texts)
    if name == "sex":
        if len(texts) == 1 and hinted(texts[0], "sex"):  # `Sex - total`
            return True
        return "sex" in dimensions_in(texts) and (len(texts) > 1 or len(texts[0]) > 2)
    repeated = len(rows) >= 2 * len(texts)
    idle = hinted(column, "code", "region") and all(text.isdigit() for text in texts)
    dated = sum("year" in split(text).says for text in texts) >= _MOSTLY * len(texts)
    return dated and repeated and not idle and not _follows_age(rows, column)


def _follows_age(rows: pd.DataFrame, column: str) -> bool:
    years = rows[column].nunique()
    ages = (c for c in rows if not c.startswith("_") and c != column and rows[c].nunique() == years)
    return years > 3 and any(
        "age" in dimensions_in(list(rows[age].cat.categories))
        and len(rows[[column, age]].drop_duplicates()) == years
        for age in ages
    )


def _describes_regions(table: Table, column: str) -> bool:
    """Whether each region has one value, such as its own decile, which is then no subgroup."""
    rows = table.rows
    return "region" in rows and rows.groupby("region")[column].nunique().max() == 1


def _is_remark(table: Table, column: str) -> bool:
    """Whether a tidy column has one text that is no cause, such as `ICD-10`. Warns if so."""
    text, *others = table.texts(column)[:2]
    coded = icd.parse(text, "icd10") or icd.in_label(text, "icd10")
    is_cause = coded or text in table.classifications.causes or is_total(text)
    if table.by_content or others or is_cause:
        return False
    remedy = advice("maybe_causes", header=column)
    table.warn(f"taken as all causes, yet {column} has one value", remedy)
    return True


def name_places_and_causes(table: Table) -> None:
    """By a word of the header or, for regions, by the values. Of several, the finest and coded.

    Deciles and quintiles are subgroups. Other groups may as well be parts to add up.
    """
    mapping = table.mapping
    spoken = {words(name) for name in (*mapping.sum, *mapping.rename.values())}
    for name in ("region", "cause", "subgroup"):
        settled = name in (*table.rows, *mapping.set, *mapping.extract)
        if settled or name not in table.kind.columns:
            continue
        spoken |= {words(kept) for kept in mapping.keep if name != "region"}
        spare = [c for c in table.columns if c not in table.kind.columns and words(c) not in spoken]
        texts = {c: table.texts(c) for c in spare}
        found = [c for c in spare if hinted(c, name) and "" not in texts[c]]
        if name == "subgroup":
            found = [c for c in found if len(texts[c]) > 2 and not _describes_regions(table, c)]
        elif name == "cause":
            found = [c for c in found if all(type_of(text) > Cell.SIGN for text in texts[c][:50])]
            found = [c for c in found if not _is_remark(table, c)]
        else:
            found = [c for c in found if not lexicon.mentions(c, *_NO_PLACE)]
        if name == "region" and found:  # beside `Geography`, a bare `Code` is the region's
            found += [c for c in spare if words(c) in lexicon.spellings("columns.code") - {"id"}]
        if name == "region" and not any(len(texts[c]) > 1 for c in found):
            found += [c for c in spare if len(texts[c]) < 50_000 and are_places(table, texts[c])]
        if found:
            best = max(found, key=lambda c: (len(texts[c]), hinted(c, "code")))
            labels = [c for c in found if words(c) in words(best) and c != best][:1]
            if name == "region" and labels:  # `municipios` beside `municipios code`
                pairs = table.rows[[best, *labels]].drop_duplicates().to_numpy()
                table.region_names |= {
                    code: label.removeprefix(code).lstrip(" -:") for code, label in pairs
                }
            table.rename({best: name} | dict.fromkeys(labels, name + LABEL))
            table.note(f"Read the column {best} as {name}.")
            if name == "region":
                separate_codes_and_names(table)
