"""One invented table of deaths, laid out as different offices would."""

# One case a line, however long.
# ruff: noqa: E501

import csv
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import xlsxwriter

BANDS = [(0, 0), (1, 4), (5, 14), (15, 64), (65, 84), (85, None)]
YEARS, SEXES = (2019, 2020, 2021), ("male", "female")


@dataclass(frozen=True)
class Language:
    """Written apart from the product's own tables of words."""

    names: str  # of age, sex, year and deaths
    sexes: str  # men, women and both
    ages: str  # infants, a band, the open band and all ages
    note: str


LANGUAGES = [
    Language("Age group;Sex;Year;Deaths", "Males;Females;Both sexes", "Under 1 year;{a} to {b} years;{a} years and over;All ages", "Source"),
    Language("Âge;Sexe;Année;Décès", "Hommes;Femmes;Ensemble", "Moins d'un an;De {a} à {b} ans;{a} ans ou plus;Tous âges", "Champ"),
    Language("Altersgruppen;Geschlecht;Jahr;Gestorbene", "männlich;weiblich;Insgesamt", "unter 1 Jahr;{a} bis unter {c} Jahre;{a} Jahre und mehr;Insgesamt", "Quelle"),
    Language("Edad;Sexo;Periodo;Defunciones", "Varones;Mujeres;Ambos sexos", "Menores de 1 año;De {a} a {b} años;{a} y más años;Todas las edades", "Fuente"),
    Language("Faixa etária;Sexo;Ano;Óbitos", "Homens;Mulheres;Total", "Menos de 1 ano;{a} a {b} anos;{a} anos e mais;Total", "Fonte"),
    Language("Età;Sesso;Anno;Decessi", "Maschi;Femmine;Totale", "0 anni;{a}-{b} anni;{a} anni e oltre;Totale", "Fonte"),
    Language("Leeftijd;Geslacht;Perioden;Overledenen", "Mannen;Vrouwen;Totaal mannen en vrouwen", "0 jaar;{a} tot {c} jaar;{a} jaar of ouder;Totaal leeftijd", "Bron"),
    Language("ålder;kön;år;Döda", "män;kvinnor;totalt", "0 år;{a}–{b} år;{a}+ år;totalt ålder", "Källa"),
]  # fmt: skip


def facts(random):
    """Some tables have counts that look like ages, and some counts that look like years."""
    low, high = random.choice([(0, 12), (0, 120), (1990, 2030), (0, 90_000)])
    return {key: random.randint(low, high) for key in product(BANDS, SEXES, YEARS)}


def drawn(deaths, random):
    """Sheets of rows, by name. Each dimension runs down, across, over blocks or over sheets."""
    language = random.choice(LANGUAGES)
    *names, subject = language.names.split(";")
    labels = _labels(language, random)
    places = [random.choice(["down", "across"])]
    places += [random.choice(["down", "across", "blocks", "sheets"]) for _ in range(2)]
    if "down" not in places:
        places[0] = "down"
    order = random.sample(range(3), 3)
    down, across, blocks, sheets = (
        [d for d in order if places[d] == place] for place in ("down", "across", "blocks", "sheets")
    )
    named, once, gaps, pairs, titled = (random.random() < 0.5 for _ in range(5))

    def keys(dimensions):
        return [
            dict(zip(dimensions, key, strict=True))
            for key in product(*(labels[d] for d in dimensions))
        ]

    def count(key):
        return sum(
            n for cell, n in deaths.items() if all(key[d] in ("all", cell[d]) for d in range(3))
        )

    def told(some, i, depth, dimensions):
        """A label, unless it is printed once and has not changed."""
        same = i and all(some[i][d] == some[i - 1][d] for d in dimensions[: depth + 1])
        return "" if once and same else labels[dimensions[depth]][some[i][dimensions[depth]]]

    book = {}
    for sheet in keys(sheets):
        rows = [[subject], []] if titled else []
        for block in keys(blocks):
            rows += [[*[names[d]] * pairs, labels[d][block[d]]] for d in blocks]
            columns, lines = keys(across), keys(down)
            header = [
                [*[""] * len(down), *(told(columns, i, depth, across) for i in range(len(columns)))]
                for depth in range(len(across))
            ] or [[*[""] * len(down), subject]]
            header[-1][: len(down)] = [names[d] * named for d in down]
            rows += header
            for i, line in enumerate(lines):
                stub = [told(lines, i, depth, down) for depth in range(len(down))]
                rows.append([*stub, *(count(sheet | block | line | column) for column in columns)])
            rows += [[]] * gaps
        rows += [[f"{language.note}: invented"]] * gaps
        book[" ".join(labels[d][sheet[d]] for d in sheets)[:31] or "Data"] = rows
    return book


def saved(book, random):
    if len(book) == 1 and random.random() < 0.7:
        with Path("table.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=random.choice(",;\t")).writerows(*book.values())
        return Path("table.csv")
    with xlsxwriter.Workbook("book.xlsx") as workbook:
        for name, rows in book.items():
            sheet = workbook.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row)
    return Path("book.xlsx")


def _labels(language, random):
    """For ages, sexes and years: from each value to its text, with totals in some tables."""
    infants, band, oldest, all_ages = language.ages.split(";")
    ages = {
        (a, b): (oldest if b is None else band if b else infants).format(a=a, b=b, c=(b or 0) + 1)
        for a, b in BANDS
    }
    sexes = dict(zip((*SEXES, "all"), language.sexes.split(";"), strict=True))
    if random.random() < 0.5:
        ages = random.choice([{"all": all_ages} | ages, ages | {"all": all_ages}])
    if random.random() < 0.5:
        del sexes["all"]
    return [ages, sexes, {year: str(year) for year in YEARS[:: random.choice([1, -1])]}]
