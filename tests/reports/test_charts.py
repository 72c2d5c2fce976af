"""Charts read back from their SVG, with texts measured by the font. All data here are invented."""

import io
import math
import re
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import pytest
from fontTools.ttLib import TTFont
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from reports import charts, fonts
from reports.content import Panel, Series
from reports.exhibits import figure, same_scale
from reports.language import Language
from reports.results import Period, Point
from reports.theme import COLOURS, Theme
from tests.reports.reading import HOSTILE

EN, FR = Language("en"), Language("fr")


def drawn(*panels, language=EN, digits=1):
    (found,) = figure(language, "Title", "Unit", "Row", panels, digits=digits)
    return [ElementTree.fromstring(svg) for svg in charts.svgs(found, language, Theme())]


def over_time(values, flags=None, name="Women", length=1):
    points = [
        Point(str(Period.ending(y, length)), v, y, 0.98 * v, 1.02 * v, (flags or {}).get(y, ()))
        for y, v in values.items()
    ]
    return Series(name, points, "female")


def in_rows(values):
    points = [Point(name, value, x) for x, (name, value) in enumerate(values.items())]
    return Series("", points, "male")


def paths(svg, role):
    """The numbers of each stroke."""
    joined = "".join(path.get("d") for path in svg.iterfind(f"{{*}}path[@class='{role}']"))
    return [list(map(float, re.findall(r"[\d.]+", each))) for each in joined.split("M")[1:]]


def place(svg, words, axis):
    (text,) = (each for each in svg.iterfind("{*}text") if each.text == words)
    return float(text.get(axis)) - (float(text.get("font-size")) / 3 if axis == "y" else 0)


@cache
def advances(bold):
    font = TTFont(fonts.FILES[700 if bold else 400])
    size = font["head"].unitsPerEm
    return {chr(code): font["hmtx"][name][0] / size for code, name in font.getBestCmap().items()}


def misplaced(svg):
    """The texts that leave the chart, or that touch another."""
    *_, width, height = map(float, svg.get("viewBox").split())
    boxes = []
    for text in svg.iterfind("{*}text"):
        x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
        wide = size * sum(advances("font-weight" in text.attrib)[c] for c in text.text or "")
        left = x - wide * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
        boxes.append((left, left + wide, y - 0.75 * size, y + 0.25 * size, text.text))
    found = [b[4] for b in boxes if b[0] < 0 or b[1] > width or b[2] < 0 or b[3] > height]
    pairs = combinations(boxes, 2)
    return found + [
        (a[4], b[4])
        for a, b in pairs
        if a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]
    ]


def test_a_line_is_where_its_axes_say():
    (svg,) = drawn(Panel("years", "", [over_time({2018: 80, 2019: 84, 2020: 82})]))
    wanted = [(place(svg, x, "x"), place(svg, y, "y")) for x, y in (("2018", "80"), ("2019", "84"))]
    (line,), (band,) = paths(svg, "line"), paths(svg, "band")
    assert line[:4] == pytest.approx([*wanted[0], *wanted[1]], abs=0.15)
    per_year = (wanted[0][1] - wanted[1][1]) / 4
    assert (band[1], band[-1]) == pytest.approx(
        (line[1] + 1.6 * per_year, line[1] - 1.6 * per_year), abs=0.3
    )
    assert place(svg, "Women", "y") == pytest.approx(line[-1], abs=0.15)


def test_a_logarithmic_scale_has_equal_steps_for_equal_ratios_and_no_zero():
    points = [Point(str(x), v, x) for x, v in {60: 0, 70: 1, 80: 10, 90: 100}.items()]
    (svg,) = drawn(Panel("curves", "", [Series("Rate", points, "all")], log=True))
    ((_, one, _, ten, _, hundred),) = paths(svg, "line")
    assert one - ten == pytest.approx(ten - hundred, abs=0.2)
    assert ten == pytest.approx(place(svg, "10", "y"), abs=0.15)


def test_no_line_crosses_a_break_or_a_blank_and_provisional_points_are_hollow():
    values = dict.fromkeys(range(2014, 2021), 80) | {2018: math.nan}
    (svg,) = drawn(
        Panel("years", "", [over_time(values, {2016: ("break",), 2020: ("provisional",)})])
    )
    first, second, _ = paths(svg, "line")
    ((edge, *_),) = paths(svg, "break")
    assert first[-2] < edge < second[0] and len(first) == len(second) == 4
    assert [dot[0].text for dot in svg.find("{*}g[@fill='#fff']")] == ["2020: 80.0"]


def test_the_years_before_the_first_value_take_no_room():
    late, alone = {2018: 80, 2019: 81}, dict.fromkeys(range(2000, 2018), math.nan)
    first, second = drawn(*(Panel("years", "", [over_time(each)]) for each in (late, alone | late)))
    assert paths(first, "line") == paths(second, "line")


def test_bars_start_at_zero_and_compare_between_panels():
    panels = (
        Panel("bars", "", [in_rows(v)]) for v in ({"Up": 4, "Down": -2}, {"A longer name": 1})
    )
    left, right = drawn(*same_scale(panels))
    ends = [(bar[0], bar[2]) for svg in (left, right) for bar in paths(svg, "bar")]
    assert {start for start, _ in ends} == {place(left, "0", "x")}
    up, down, one = (end - start for start, end in ends)
    assert (up, down) == pytest.approx((4 * one, -2 * one), abs=0.5)
    assert place(left, "+4.0", "y") == pytest.approx(place(left, "Up", "y"))


def test_a_stack_with_a_part_missing_is_not_drawn():
    parts = [in_rows({"Women": 60, "Men": 50}), in_rows({"Women": 20, "Men": math.nan})]
    (svg,) = drawn(Panel("stacks", "", parts))
    healthy, disabled = paths(svg, "bar")
    assert (healthy[2], disabled[0]) == (place(svg, "60", "x"),) * 2
    assert place(svg, "80.0", "y") < place(svg, ":", "y")


NAMES = st.lists(st.text("Wil é-", min_size=1, max_size=90), min_size=1, max_size=6, unique=True)
SIZES = st.sampled_from([0.001, 1, 80, 2e4, 3e7])
SHARES = st.floats(-1, 1).map(lambda share: round(share, 3))
LANGUAGES = st.sampled_from([EN, FR])


@given(st.sampled_from(["years", "curves", "areas"]), NAMES, SIZES, LANGUAGES, st.data())
def test_the_labels_of_lines_fit_and_never_touch(kind, names, size, language, data):
    first = 1950 if kind == "years" else 0
    years = sorted(data.draw(st.sets(st.integers(first, first + 100), min_size=1, max_size=8)))
    flags, length = {data.draw(st.sampled_from(years)): ("break",)}, data.draw(st.integers(1, 3))
    lines = [
        over_time({y: size * (1 + data.draw(SHARES)) for y in years}, flags, name, length)
        for name in names
    ]
    log = kind == "curves" and data.draw(st.booleans())
    (svg,) = drawn(Panel(kind, "", lines, "" if first else "Age", log=log), language=language)
    assert misplaced(svg) == []


@given(st.sampled_from(["bars", "ranking", "stacks"]), NAMES, SIZES, LANGUAGES, st.data())
def test_the_labels_of_rows_fit_and_never_touch(kind, names, size, language, data):
    def series():
        shares = (data.draw(SHARES) for _ in names)
        values = [size * (abs(share) if kind == "stacks" else share) for share in shares]
        points = [
            Point(name, value, x, flags=("provisional", "unreliable")[:x], depth=x % 3)
            for x, (name, value) in enumerate(zip(names, values, strict=True))
        ]
        return Series("Part", points, "male")

    panel = Panel(kind, "", [series() for _ in range(3 if kind == "stacks" else 1)], highlight=0)
    for svg in drawn(panel, language=language, digits=data.draw(st.integers(0, 2))):
        assert misplaced(svg) == []


@pytest.mark.parametrize("name", [*HOSTILE, "a&b\x0b"])
def test_names_stay_text(name):
    line = Series(name, [Point(name, 1, 60), Point("70", 2, 70)], "all", "dots")
    for panel in (Panel("curves", name, [line], name), Panel("bars", name, [in_rows({name: 1})])):
        (svg,) = drawn(panel)
        tags = {each.tag.rpartition("}")[2] for each in svg.iter()}
        assert tags <= {"svg", "title", "g", "path", "text"}
        written = "".join(each.text for each in svg.iterfind("{*}text"))
        assert "".join(name.split()) in "".join(written.split())
        assert svg.find("{*}title").text.startswith(name.strip())


def test_a_mail_s_picture_has_its_title_and_its_line_on_white():
    def picture(title):
        panel = Panel("years", "", [over_time({2019: 80, 2020: 81})])
        (found,) = figure(EN, title, "Years", "Year", [panel])
        return Image.open(io.BytesIO(charts.png(found, EN, Theme()))).convert("RGBA")

    pictures = [picture(title) for title in ("Life <&>", "Death", "تونس", "مصر")]
    assert len({each.tobytes() for each in pictures}) == 4
    colours = ["#" + bytes(c).hex() for _, c in sorted(pictures[0].getcolors(10**6), reverse=True)]
    assert colours[0] == "#ffffffff" and COLOURS["female"] + "ff" in colours[:6]
