"""What a report says, against figures worked out apart from it. All data here are invented."""

import pandas as pd
import pytest

import evsi
from registry.analysis.snapshot import snapshot
from reports.changes import stretches
from reports.report import in_languages
from tests import made_up, shared
from tests.made_up import RATES, SHARES, longhand
from tests.reports.reading import (
    SEXES,
    cells,
    figure,
    html_text,
    load_regions,
    load_years,
    plain,
    report_of,
    rows,
    section,
    section_of,
    topics,
)


def test_the_demo_has_every_section(demo):
    assert topics(demo("en")) == [
        *("trends", "health", "verdict", "change", "regions", "groupings", "small-areas", "gaps"),
        *("gradient", "deaths", "avoidable", "causes", "hospital"),
        *("morbidity", "panel", "revisions", "methods"),
    ]


def test_every_chart_has_a_text_alternative_and_a_table(demo):
    for each in demo("en").figures:
        assert len(each.descriptions) == len(each.panels)
        assert all(any(letter.isdigit() for letter in text) for text in each.descriptions)
        assert any(cell.known for table in each.tables for cell in table.cells)


def test_the_mail_gets_a_headline_and_a_picture(demo):
    report = demo("fr")
    assert report.headline.header == ["Indicateur", "Femmes", "Hommes", "Ensemble"]
    assert report.headline.rows[0][0] == "Espérance de vie, 2023, à la naissance"
    assert report.headline.rows[0][1].endswith("(provisoire)")
    assert report.chart_png().startswith(b"\x89PNG")


def test_main_points_quote_the_life_table(registry):
    load_years(registry, {2010: 1, 2020: 0.8}, {2010: 1, 2020: 0.5})
    life, evsi_ = longhand(0.8 * RATES), longhand(0.8 * RATES, 1 - 0.5 * SHARES)
    gained, healthy = life - longhand(RATES), evsi_ - longhand(RATES, 1 - SHARES)
    report = report_of(registry)
    first, second, verdict = map(plain, report.main_points[:3])
    assert first == f"In 2020, life expectancy at birth was {life:.1f} years for women."
    assert f"was {evsi_:.1f} years ({evsi_ / life:.0%} of life expectancy) for women." in second
    assert f"at birth rose by {gained:.1f} years" in verdict
    assert f"rose by {healthy:.1f} years. Healthy life is longer, and makes up a larger" in verdict
    for each, change in zip(section(report, "change").figures, (gained, healthy), strict=True):
        parts = [point.value for point in each.panels[0].points]  # each rounded for the public
        assert sum(parts) == pytest.approx(change, abs=len(parts) * 0.5 * 10**-each.digits)
        assert f"{change:+.{each.digits}f}" in each.panels[0].title


def test_without_evsi_the_change_in_life_expectancy_is_a_main_point(cases):
    report, gained = report_of(cases, "life-alone"), longhand(0.8 * RATES) - longhand(RATES)
    assert plain(report.main_points[1]) == (
        f"Between 2010 and 2020, life expectancy at birth changed by +{gained:.1f} years for women."
    )
    assert "DFLE" not in html_text(report.html())


def test_a_published_table_claims_no_variance_and_no_setting_of_its_own(lite):
    annex = pd.read_csv(shared.path("reference/papers/robine_annex.csv"))
    keys = {"region": "A", "year": "1980", "sex": "male"}
    lite.load("life-table", annex[["age", "survivors", "person_years"]], set=keys)
    lite.load("prevalence", annex[["age", "prevalence"]], set=keys | {"measure": "m"})
    text = html_text(report_of(lite).html())
    assert "at age 65 is 13.3 years" in text and "comes from a published life table" in text
    assert not any(claim in text for claim in (" variance", "life_table.", "survey.band_width"))


def test_longer_life_with_more_disability_is_a_pandemic(cases):
    (table,) = section_of(cases, "verdict", "pandemic").tables()
    assert rows(table)[1][1] == "Pandemic of disability"


def test_survival_curves_enclose_the_years_lived(cases):
    (panel,) = figure(
        section_of(cases, "health", "improving"), "Survival, in total and free of disability"
    ).panels
    closed = [*[1] * (len(RATES) - 1), 0]
    for curve, weights in zip(panel.series, (closed, closed * (1 - 0.5 * SHARES)), strict=True):
        assert sum(5 * p.value / 100 for p in curve.points) == pytest.approx(
            longhand(0.8 * RATES, weights)
        )


def test_a_section_with_no_data_is_left_out(cases):
    report = report_of(cases, "one-year")
    assert topics(report) == ["deaths", "avoidable", "methods"]
    assert "DFLE" not in html_text(report.html())
    assert report.title == "Life expectancy: one-year, 2020"
    assert report_of(cases, "one-year", sections=["trends"]).chart_png() == b""


@pytest.mark.slow
@pytest.mark.parametrize("break_year", ["2016", "2015"], ids=["surveyed", "between surveys"])
def test_nothing_is_joined_or_compared_across_a_break(lite, break_year):
    lite.load("measures", pd.DataFrame({"measure": ["gali"], "break_years": break_year}))
    years = (2012, 2014, 2016, 2018)
    load_years(lite, dict.fromkeys(years, 1), dict(zip(years, (1, 1, 0.5, 0.5), strict=True)))
    report = report_of(lite)
    chart = figure(report, "Disability-free life expectancy: Activity limitation")
    drawn = stretches(chart.panels[0].series[0].points, yearly=True)
    assert [[point.x for point in run] for run in drawn] == [[2012, 2014], [2016, 2018]]
    assert cells(chart.tables[0], "2016")[0].marks() == "b"
    assert plain(report.main_points[2]).startswith("Between 2016 and 2018")
    assert "Only its latest unbroken stretch" in html_text(report.html())


def test_warnings_reach_tables_and_sentences(cases):
    report = report_of(cases, "flagged-year", sections=["trends"])
    table = figure(report, "Life expectancy").tables[0]
    assert [cells(table, year)[0].marks() for year in ("2019", "2020")] == ["", "ep"]
    assert report.main_points[0].endswith("[estimated]. Figures for 2020 are provisional.")


def test_a_small_region_is_reported_over_pooled_years(lite):
    years = [2018, 2019, 2020]
    lite.configure({"life_table.periods": [1, 3], "life_table.min_person_years": 2_000_000})
    lite.load("population", made_up.population("A", years), compute=False)
    lite.load("deaths", made_up.deaths("A", years))
    assert report_of(lite, sections=[]).main_points[0].startswith("In 2018–2020, life expectancy")


def test_a_region_with_no_publishable_figure_says_why(lite):
    lite.configure({"life_table.min_person_years": 2_000_000})
    load_years(lite, {2019: 1, 2020: 1})
    report = report_of(lite, without=["deaths", "avoidable"])
    assert report.main_points == ["No figure can be published for A: the population is too small."]


def test_a_region_is_ranked_among_its_neighbours(three_regions):
    (chart,) = section_of(three_regions, "regions", "R1").figures
    panel = chart.panels[0]
    assert [point.label for point in panel.points] == ["Wold", "Èze", "Fen"]
    assert panel.highlight == panel.points[1].x
    assert panel.points[2].value < panel.reference < panel.points[0].value
    assert [row[0] for row in rows(chart.tables[0])] == ["Èze", "Fen", "Wold"]


def test_a_ranking_owns_up_to_the_regions_that_have_no_data_yet(lite):
    """Wold alone has 2022, which is no comparison, and Fen lacks 2021."""
    load_regions(lite, ["Wold", "Èze", "Fen"], years=(2020,), compute=False)
    for kind, make in (("population", made_up.population), ("deaths", made_up.deaths)):
        late = pd.concat([make(["R0", "R1"], 2021, SEXES), make("R0", 2022, SEXES)])
        lite.load(kind, late, compute=kind == "deaths")
    regions = section_of(lite, "regions", "P")
    assert regions.main_points[0].startswith("In 2021, among the regions that have a figure")
    assert rows(regions.figures[0].tables[0])[1] == ["Fen", ":", ":"]
    (late,) = section_of(lite, "regions", "R2").main_points
    assert late.startswith("In 2020") and late.endswith("in Whole as a whole.")


def test_a_gap_between_the_sexes_marks_only_the_sex_that_is_flagged(cases):
    (table,) = section_of(cases, "gaps", "flagged-men").tables()
    assert [cell.marks() for cell in cells(table, "At birth")] == ["", "e", "e", "e"]


def test_a_neighbour_s_file_is_a_source_only_if_the_ranking_rests_on_it(lite):
    load_regions(lite, ["Wold", "Fen"], compute=False)
    lite.load("hospital-days", made_up.table("R0", days=50_000 * SHARES))

    def sources(region):
        _, table, *_ = section(report_of(lite, region, sections=[]), "methods").tables()
        return [row[0] for row in table.rows]

    assert sources("R0") == ["Population", "Deaths", "Hospital days"]
    assert sources("R1") == ["Population", "Deaths"]


@pytest.mark.slow
def test_hospital_removals_are_sorted_by_what_they_do(lite):
    load_years(lite, {2020: 1}, compute=False)
    shares = {"killer": (0.4, 0.01), "lingerer": (0.02, 0.5), "ailment": (0, 0.2)}
    days = 50_000 * 10 * SHARES
    lite.load("hospital-days", made_up.table(days=days), compute=False)
    for cause, (of_deaths, of_days) in shares.items():
        lite.load("deaths", made_up.deaths(scale=of_deaths, cause=cause), compute=False)
        lite.load("hospital-days", made_up.table(days=days * of_days, cause=cause), compute=False)
    lite.load("hospital-days", made_up.table(days=days / 10, cause="uncounted"), compute=False)
    lite.load("deaths", made_up.deaths(scale=0.3, cause="days_unknown"))
    hospital = section_of(lite, "hospital")
    reading = hospital.blocks[1].text
    assert "Removing “killer” would lengthen life, but also add days in hospital." in reading
    assert "Removing “lingerer” would lengthen life and save days in hospital." in reading
    assert "Removing “ailment” would save days in hospital without lengthening life." in reading
    assert "days_unknown" not in reading
    assert "Deaths from “uncounted” are not known, so the figures count" in reading
    table, _ = hospital.tables()
    assert [cells(table, cause)[0].marks() for cause in ("ailment", "uncounted")] == ["", "k"]


def test_the_widest_gap_between_subgroups_is_a_main_point(cases):
    gap = longhand(0.7 * RATES) - longhand(1.3 * RATES)
    assert f"“rich” over “poor” was {gap:.1f} years" in plain(
        report_of(cases, "subgroups").main_points[1]
    )


def test_no_group_is_called_the_highest_of_all_while_another_has_no_figure(cases):
    gaps = section_of(cases, "gaps", "tiny-subgroup")
    assert "highest and lowest groups that have a figure" in gaps.main_points[0]
    assert "Groups with no figure are not compared." in gaps.blocks[-1].note


def test_no_cause_is_called_the_greatest_of_all_while_another_has_no_figure(lite):
    """Only B has the cause "major", which has no gain as it takes every death of the last band."""
    young, every_last_death = [*[1] * (len(RATES) - 1), 0], [*[0.8] * (len(RATES) - 1), 1]
    minor = made_up.table(["A", "B"], deaths=5_000 * RATES * young, cause="minor")
    major = made_up.table("B", deaths=50_000 * RATES * every_last_death, cause="major")
    lite.load("population", made_up.population(["A", "B"]), compute=False)
    lite.load("deaths", pd.concat([made_up.deaths(["A", "B"], cause="all"), minor, major]))
    (whole,), (partial,) = (section_of(lite, "causes", code).main_points for code in "AB")
    assert whole.startswith("Of the specific causes, removing “minor”")
    assert partial.startswith("Of the causes that have a figure, removing")


def test_a_panel_s_tables_say_what_is_observed_and_at_which_ages(demo):
    deaths, prevalence, _ = (each.tables[0] for each in section(demo("en"), "panel").figures)
    assert deaths.header[3:5] == ["Dependent, observed", "Dependent, fitted"]
    observed = [row[0] for row in rows(prevalence) if row[1]]
    assert observed == [*(f"{age} to {age + 4}" for age in range(65, 90, 5)), "90 and over"]


def test_languages_that_share_their_analyses_say_what_each_would_alone(cases):
    with snapshot(cases.database) as snap:
        _, french = in_languages(snap, "improving", ["en", "fr"])
    assert french.html() == report_of(cases, "improving", language="fr").html()


@pytest.mark.slow
def test_a_release_keeps_its_report(registry):
    load_years(registry, {2019: 1, 2020: 0.9}, {2019: 1, 2020: 1})
    registry.release("first")
    before = report_of(registry, as_of="first").html()
    registry.load("deaths", made_up.deaths(scale=1.2))
    registry.revert(3)
    registry.load("regions", pd.DataFrame({"region": ["A"], "name": "Renamed"}))
    registry.configure(
        {"life_table.method": "greville", "ages": [0, 75], "disclosure.min_count": 9}
    )
    registry.release("second")
    assert report_of(registry, as_of="first").html() == before
    assert report_of(registry).latest != report_of(registry, as_of="first").latest


def test_revisions_give_both_values_and_the_file(lite, tmp_path):
    load_years(lite, {2019: 1, 2020: 0.9})
    lite.release("first")
    made_up.deaths(scale=1.2).to_csv(tmp_path / "late.csv", index=False)
    lite.load("deaths", tmp_path / "late.csv")
    _, files, table = section_of(lite, "revisions").blocks
    old, new = longhand(0.9 * RATES), longhand(1.2 * RATES)
    assert files.text == "Files loaded since: late.csv."
    assert rows(table)[1] == ["2020", "Women", f"{old:.2f}", f"{new:.2f}", f"−{old - new:.2f}"]


@pytest.mark.slow
def test_a_panel_alone_makes_a_report_without_identifiers(lite, demo_db):
    people = pd.read_csv(demo_db.parent / "data" / "panel.csv", dtype=str)
    lite.load("panel", people.assign(person="PERSON" + people.person))
    report = report_of(lite, "DEMO")
    assert topics(report) == ["panel", "methods"]
    assert "PERSON" not in report.html()


def test_a_panel_that_cannot_be_fitted_says_so(lite):
    interviews = [
        ("A", year, sex, "adl", f"{sex}{person}", 70 + year - 2018, "healthy")
        for sex in SEXES
        for person in range(30)
        for year in (2018, 2020)
    ]
    columns = ["region", "year", "sex", "measure", "person", "age", "state"]
    lite.load("panel", pd.DataFrame(interviews, columns=columns))
    text = html_text(report_of(lite).html())
    assert "could not be estimated for women and for men: too few events" in text


def test_stale_results_are_not_published(lite):
    load_years(lite, {2020: 1})
    lite.load("deaths", made_up.deaths(scale=2), compute=False)
    with pytest.raises(evsi.EvsiError, match="evsi compute"):
        report_of(lite)


@pytest.mark.slow
def test_france_reads_as_insee_published_it(lite):
    for kind in ("regions", "population", "deaths", "prevalence"):
        lite.load(kind, shared.path(f"data/france/{kind}.csv"), compute=kind == "prevalence")
    report = report_of(lite, "FX", "fr")
    assert plain(report.main_points[0]) == (
        "En 2019, l’espérance de vie à la naissance était de 85,6 ans pour les femmes "
        "et 79,8 ans pour les hommes."
    )
    # The source gives no sample sizes, so the verdict rests on the spread of its twelve years.
    assert "droite ajustée à 12 périodes" in rows(next(section(report, "verdict").tables()))[0][0]
    assert "taille de l’échantillon est inconnue" in " ".join(
        report.first_page.indicators[1].caveats
    )
    assert report.pdf().startswith(b"%PDF")


@pytest.mark.slow
def test_argentina_has_its_provinces_causes_and_caution(lite):
    for name in ("regions", "causes", "population_corrected"):
        lite.load(name.partition("_")[0], shared.path(f"data/argentina/{name}.csv"), compute=False)
    lite.load("deaths", shared.path("data/argentina/deaths_by_cause.csv"), complete=True)
    report = report_of(lite, "AR")
    assert len(section(report, "regions").figures[0].tables[0].rows) == 24
    expected = pd.read_csv(shared.path("data/argentina/expected_morbidity_corrected.csv"))
    expected = expected.query("sex == 'female' and cause == 'I00-I99'")
    women, _ = section(report, "morbidity").tables()
    printed = [cell.text for cell in cells(women, "Circulatory diseases")[:4]]
    assert printed == [f"{100 * value:.1f}" for value in expected.prevalence[:4]]
    assert "far wider than the number of diagnosed patients" in html_text(report.html())
