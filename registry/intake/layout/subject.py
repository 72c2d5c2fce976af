"""What a file says that it covers, against what it is loaded as."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath

from registry.domain.kinds import ALL, SEXES
from registry.intake.answers.catalogue import advice
from registry.intake.layout.headers import figure_named, hinted
from registry.intake.parsing import lexicon, terms
from registry.intake.parsing.text import words
from registry.intake.table import SHEET, Table

_FLOWS = ("deaths", "hospital-days")
_YEAR = r"(?:19|20)\d\d"
_DATE = rf"(?<!\d)(?:{_YEAR} \d\d \d\d|\d\d \d\d {_YEAR})(?!\d)"  # most often, that of a download
_DISEASE = re.compile(rf"\b(?:{lexicon.any_of('diseases')})")  # how their names start
_AGE_REACHED = re.compile("age atteint|age reached|age attained")


def require_totals(table: Table, dimensions: Collection[str]) -> None:
    """A download of one category, such as foreigners, must not pass for everyone."""
    mapping = table.mapping
    for name in dimensions if not {"subgroup", "cause"} & set(mapping.set) else []:
        text, *others = table.distinct(name) or [""]
        # As in `Total, all months`.
        whole = others or not text or terms.reads_as_total(text.partition(",")[0])
        if whole or words(name) in mapping.columns_in("rename", "sum"):
            continue
        problem = f'every row is limited to "{text}"'
        if words(name) in mapping.columns_in("keep"):
            remedy = advice("one_category", causes=lacks_causes(table))
            table.warn(f"{problem}, yet is stored as the whole", remedy)
        else:
            facts = {"row": table.header_row, "header": name, "causes": lacks_causes(table)}
            table.doubt(problem, "one_category", words(text), **facts)


def check_unused(table: Table, columns: Collection[str]) -> None:
    """In a table of no known layout, only its name tells a dimension from a remark."""
    flow = table.kind.name in _FLOWS
    for dimension, would_be_lost in (
        ("columns.disease", flow and "cause" not in table.rows),
        ("columns.group", table.kind.value and "subgroup" not in table.rows),
        ("time.part_of_year", flow),
    ):
        require_totals(table, [name for name in columns if would_be_lost and _has(dimension, name)])


def lacks_causes(table: Table) -> bool:
    """Whether its deaths or days will be stored as those of all causes."""
    given = "cause" in table.headers or ("cause" in table.rows and table.texts("cause") != [ALL])
    return table.kind.name in _FLOWS and not given


def names_a_disease(text: str) -> bool:
    return bool(_DISEASE.search(lexicon.spaced(text))) and not lexicon.mentions(text, "all_causes")


def check_subject(table: Table, file_name: str) -> None:
    """The file's name, its titles and its notes, against what it is loaded as."""
    captions = [*table.titles, *table.distinct(SHEET), PurePosixPath(file_name).stem]
    _check_cause(table, captions)
    _check_figure(table)
    _check_set_values(table, captions)
    texts = [*table.headings("age"), *table.titles, *table.footnotes]
    if table.kind.name in ("deaths", "life-table") and _AGE_REACHED.search(words(" ".join(texts))):
        table.warn(
            "the file speaks of the age reached in the year. Its ages are taken as completed "
            "ages; otherwise life expectancy is about half a year too high."
        )


def _check_cause(table: Table, captions: list[str]) -> None:
    """A row that the user chose with `keep` may be meant as it is, and gets only a warning."""
    if not lacks_causes(table):
        return
    alone = {
        name: texts[0] for name in table.spare_columns if len(texts := table.distinct(name)) == 1
    }
    kept = [text for name, text in alone.items() if words(name) in table.mapping.columns_in("keep")]
    if any(lexicon.mentions(text, "all_causes") for text in (*captions, *alone.values())):
        return
    headings = table.headings(table.kind.value)
    for text in filter(names_a_disease, [*kept, *headings, *captions]):
        problem = f'it would be stored as all causes, yet it says "{text[:100]}"'
        if text in (*kept, *headings) or any(map(terms.is_total, alone.values())):
            table.warn(problem, advice("one_cause"))
        else:
            table.doubt(problem, "one_cause", _DISEASE.findall(lexicon.spaced(text))[0])
        return
    table.suppose("nothing says which causes it counts, so it is taken as all", advice("one_cause"))


def _check_set_values(table: Table, captions: list[str]) -> None:
    """Last year's command is easily run on this year's file, or the women's on the men's."""
    alone = (table.texts(n) for n in table.spare_columns if hinted(n, "year", "sex"))
    captions = [*captions, *(texts[0] for texts in alone if len(texts) == 1)]
    for column, named_in in (("year", _years), ("sex", _sexes)):
        if column in table.mapping.set:
            given = table.rows[column].iloc[0]
            said = [caption for caption in captions if named_in(caption)]
            if said and _plain(given) not in {code for each in said for code in named_in(each)}:
                table.warn(f'loaded with {column} {given}, yet the file says "{said[0]}".')


def _check_figure(table: Table) -> None:
    """Where no header names the figures, a title may speak of others than the kind's."""
    value = table.kind.value
    if table.by_content and table.kind.additive:
        headings = [text for text in table.headings(value) if text != value]
        named = {figure_named(table, text): text for text in (*table.titles, *headings)}
        titled = any(lexicon.mentions(text, f"figures.{value}") for text in table.titles)
        if (
            value not in named
            and not titled
            and (others := [named[name] for name in named if name])
        ):
            table.warn(f'loaded as {value}, yet the file says "{others[0]}".')


def _has(key: str, text: str) -> bool:
    return bool(re.search(rf"\b({lexicon.any_of(key)})s?\b", words(text)))


def _plain(given: str) -> str:
    return terms.parse_sex(given) if terms.is_sex(given) else given[:4]


def _years(text: str) -> list[str]:
    """The years from the first that a text names to the last."""
    named = re.findall(rf"(?<!\d){_YEAR}(?!\d)", re.sub(_DATE, "", words(text)))
    return [str(year) for year in range(int(min(named)), int(max(named)) + 1)] if named else []


def _sexes(text: str) -> list[str]:
    found = {sex: lexicon.pattern(sex).findall(words(text)) for sex in SEXES}
    named = [sex for sex in SEXES if any(len(word) > 2 and word != "man" for word in found[sex])]
    return [*named, ALL] if len(named) == len(SEXES) else named
