"""The CSV files, and the Frictionless data package that describes them."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import product
from pathlib import Path

from reports.results import EVERY_SEX, Period, Point, Topic
from reports.saving import as_text
from reports.site.folder import write_new
from reports.site.labels import Labels
from reports.site.profiles import Profiles

_FIGURES = """indicator indicator_name subgroup measure state cause age:integer age_to:integer
    standard unit region region_name sex year_from:integer year:integer
    value:number ci_low:number ci_high:number flags"""
# Each column is name:type, or text. Its meaning is the phrase columns.NAME.
SCHEMAS = {
    "figures": _FIGURES,
    "summary": f"""{_FIGURES} parent parent_value:number lowest:number highest:number
        rank:integer areas_ranked:integer comparison""",
    "revisions": f"{_FIGURES} previous_value:number",
    "sources": "kind source file_name loaded_at:date sha256",
}
_QUOTED = re.compile(r'[",\r\n]')


class Downloads:
    def __init__(self, profiles: Profiles, labels: Labels, folder: Path) -> None:
        self._profiles, self._labels, self._folder = profiles, labels, folder
        self._resources: list[dict[str, str]] = []
        self._topic, self._decimals = cache(self._topic_cells), cache(profiles.snap.decimals)
        self._area = cache(lambda region: joined(region, labels.area[region]))

    def save(self, address: str, title: str, schema: str, rows: Iterable[str]) -> str:
        """Writes a CSV file, with the byte-order mark that Excel needs, and returns its address."""
        header = ",".join(name for name, _ in _columns(schema))
        content = "\r\n".join([header, *rows, ""]).encode("utf-8-sig")
        write_new(self._folder / address, content)
        name = address.removeprefix("data/").removesuffix(".csv").replace("/", ".")
        self._resources.append(
            {
                "name": name.lower().replace("~", ".."),
                "title": title,
                "path": address,
                "profile": "tabular-data-resource",
                "format": "csv",
                "encoding": "utf-8",
                "hash": f"sha256:{hashlib.sha256(content).hexdigest()}",
                "schema": f"data/{schema}.schema.json",
            }
        )
        return address

    def figure(self, topic: Topic, region: str, sex: str, when: Period, point: Point) -> str:
        """A row of the schema "figures"."""
        estimate = _estimate(self._decimals(topic.code), when, point)
        return f"{self._topic(topic)},{self._area(region)},{sex},{estimate}"

    def series(self, topics: Iterable[Topic], regions: Iterable[str]) -> Iterator[str]:
        """A row for every figure of those topics and regions."""
        for topic, region, sex in product(topics, regions, EVERY_SEX):
            if series := self._profiles.figures.series(topic, region, sex):
                start = f"{self._topic(topic)},{self._area(region)},{sex},"
                decimals = self._decimals(topic.code)
                yield from (start + _estimate(decimals, *each) for each in series.items())

    def numbers(self, topic: Topic, *values: float) -> str:
        return _numbers(self._decimals(topic.code), *values)

    def _topic_cells(self, topic: Topic) -> str:
        labels, covered = self._labels, self._labels.covered(topic.code, topic.age)
        basis = (covered.last_age, covered.standard) if covered else (None, None)
        unit = topic.indicator.unit.of(labels.language.code)
        return joined(topic.code, labels.title(topic), *topic[1:], *basis, unit)

    def describe(self, title: str, version: str, publisher: str) -> None:
        """Writes the data package that lists every file saved so far, and its schemas."""
        language = self._labels.language
        for schema in SCHEMAS:
            fields = [
                {"name": name, "type": kind, "description": language.say(f"columns.{name}")}
                for name, kind in _columns(schema)
            ]
            self._json(f"data/{schema}.schema.json", {"fields": fields, "missingValues": [""]})
        package = {
            "profile": "tabular-data-package",
            "name": f"health-indicators-{language.code}",
            "title": title,
            "description": f"{version}. {language.say('exports.blanks')}",
            **({"contributors": [{"title": publisher, "role": "publisher"}]} if publisher else {}),
            "resources": self._resources,
        }
        self._json("datapackage.json", package)

    def _json(self, address: str, content: object) -> None:
        write_new(self._folder / address, json.dumps(content, ensure_ascii=False, indent=1))


def joined(*cells: object) -> str:
    """Cells of a CSV row. Text is quoted where it must be, and is never read as a formula."""
    texts = ("" if cell is None else as_text(str(cell)) for cell in cells)
    return ",".join('"' + t.replace('"', '""') + '"' if _QUOTED.search(t) else t for t in texts)


@lru_cache(maxsize=2**14)  # each language's file has the same
def _estimate(decimals: int, when: Period, point: Point) -> str:
    flags = f'"{",".join(point.flags)}"' if len(point.flags) > 1 else "".join(point.flags)
    numbers = _numbers(decimals, point.value, point.low, point.high)
    return f"{when.first},{when.last},{numbers},{flags}"


def _numbers(decimals: int, *values: float) -> str:
    """The values as published. One too small for its decimals keeps its first digit."""
    least, usual = 10.0**-decimals, f".{decimals}f"
    texts = [format(v, ".1g" if 0 < abs(v) < least else usual) for v in values]
    return ",".join(texts).replace("nan", "")


def _columns(schema: str) -> Iterator[tuple[str, str]]:
    for name, _, kind in (word.partition(":") for word in SCHEMAS[schema].split()):
        yield name, kind or "string"
