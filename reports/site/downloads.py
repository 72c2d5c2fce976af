"""The CSV files, and the Frictionless data package that describes them."""

import csv
import hashlib
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path

from reports.content import Point
from reports.language import Language
from reports.results import Period
from reports.site.labels import Labels
from reports.site.profiles import Profiles
from reports.site.topics import Topic
from reports.spreadsheets import as_text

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


class Downloads:
    def __init__(self, profiles: Profiles, labels: Labels, folder: Path) -> None:
        self._profiles, self._labels, self._folder = profiles, labels, folder
        self._resources: list[dict[str, str]] = []
        self._topic, self._decimals = cache(self._topic_cells), cache(profiles.snap.decimals)
        self._area = cache(lambda region: (as_text(region), as_text(labels.area[region])))

    def save(self, address: str, title: str, schema: str, rows: Iterable[Sequence[object]]) -> str:
        """Writes a CSV file, with the byte-order mark that Excel needs, and returns its address."""
        path = self._folder / address
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(name for name, _ in _columns(schema))
            writer.writerows(rows)
        name = address.removeprefix("data/").removesuffix(".csv").replace("/", ".")
        self._resources.append(
            {
                "name": name.lower().replace("~", ".."),
                "title": title,
                "path": address,
                "profile": "tabular-data-resource",
                "format": "csv",
                "encoding": "utf-8",
                "hash": f"sha256:{hashlib.sha256(path.read_bytes()).hexdigest()}",
                "schema": f"data/{schema}.schema.json",
            }
        )
        return address

    def figure(self, topic: Topic, region: str, sex: str, when: Period, point: Point) -> list:
        numbers = _numbers(self._decimals(topic.code), point.value, point.low, point.high)
        return [
            *self._topic(topic),
            *self._area(region),
            sex,
            *when,
            *numbers,
            ",".join(point.flags),
        ]

    def series(self, topics: Iterable[Topic], regions: Sequence[str]) -> Iterator[list]:
        for topic in topics:
            for key, point in self._profiles.figures.points(topic, regions).items():
                yield self.figure(topic, *key, point)

    def number(self, topic: Topic, value: float) -> str:
        return _numbers(self._decimals(topic.code), value)[0]

    def _topic_cells(self, topic: Topic) -> tuple[object, ...]:
        labels, covered = self._labels, self._labels.covered(topic)
        unit = topic.indicator.unit.of(labels.words.language.code)
        return (
            topic.code,
            *map(as_text, (labels.title(topic), *topic[1:5])),
            topic.age,
            covered.last_age if covered else None,
            as_text(covered.standard) if covered else "",
            unit,
        )

    def describe(self, language: Language, title: str, version: str, publisher: str) -> None:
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
        document = json.dumps(content, ensure_ascii=False, indent=1)
        (self._folder / address).write_bytes(document.encode())


@lru_cache(maxsize=2**14)  # each language's file has the same
def _numbers(decimals: int, *values: float) -> list[str]:
    """The values as published. One too small for its decimals keeps its first digit."""
    least = 10.0**-decimals
    texts = (f"{v:.1g}" if 0 < abs(v) < least else f"{v:.{decimals}f}" for v in values)
    return [text if math.isfinite(value) else "" for text, value in zip(texts, values, strict=True)]


def _columns(schema: str) -> Iterator[tuple[str, str]]:
    for name, _, kind in (word.partition(":") for word in SCHEMAS[schema].split()):
        yield name, kind or "string"
