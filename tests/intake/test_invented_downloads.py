"""Datasets of which we have no real download: the publisher's codes, with invented figures."""

from pathlib import Path

import pytest
import xlsxwriter

from registry.domain.flags import Flag
from tests.intake.reading import figures, read, refusal, shipped_causes, written

DEATH_CODES = (
    "A15-A19_B90 ACC ACC_OTH A_B A_B_OTH B15-B19_B942 B180-B182 B20-B24 C C00-C14 C00-D48 C15 C16 "
    "C18-C21 C22 C25 C32 C33_C34 C43 C50 C53 C54_C55 C56 C61 C64 C67 C70-C72 C73 C81-C86 "
    "C88_C90_C96 C91-C95 C_OTH D00-D48 D50-D89 E E10-E14 E_OTH F F01_F03 F10 F_OTH G20 G30 G_H "
    "G_H_OTH I I20-I25 I20_I23-I25 I21_I22 I30-I51 I60-I69 I_OTH J J09-J11 J12-J18 J40-J44_J47 "
    "J40-J47 J45_J46 J_OTH K K25-K28 K70_K73_K74 K72-K75 K_OTH L M M_OTH N N00-N29 N_OTH O P Q R "
    "R95 R96-R99 RHEUM_ARTHRO R_OTH TOTAL TOXICO U071 U072 U_COV19_OTH V01-Y89 V01-Y89_OTH V_Y85 "
    "W00-W19 W65-W74 X40-X49 X60-X84_Y870 X85-Y09_Y871 Y10-Y34_Y872"
)
STAY_CODES = (
    "A-T_Z A-T_Z_XNB A00-A08 A09 A15-A19_B90 A40_A41 ABORT_OTH A_B A_B_OTH C00-D48 C18-C21 C33_C34 "
    "C50 C61 C_OTH D00-D09 D00-D48_OTH D12 D50-D64 D50-D89 E E10-E14 F F00-F03 G G30 G40_G41 "
    "H00-H59 H25_H26_H28 H60-H95 I I10-I15 I20 I21_I22 I23-I25 I50 I60-I69 J J00-J11 J12-J18 "
    "J20-J22 J35 J40-J44_J47 J45_J46 J60-J99 K K70 K71-K77 L M M53_M80-M99 N O P Q R R07 S06 S72 "
    "S_T S_T_OTH T20-T32 U_COV19 Z Z38 Z51"
)


def bulk(dataset, dimensions, rows):
    lines = [f"freq,{dimensions},geo\\TIME_PERIOD\t2020 "]
    lines += [f"A,{key},FR\t{value} " for key, value in rows.items()]
    return written("\n".join(lines), f"estat_{dataset}.tsv")


def sdmx(dataset, dimensions, rows):
    lines = [f"DATAFLOW,LAST UPDATE,freq,{dimensions},geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG"]
    for key, cell in rows.items():
        value, _, flag = str(cell).replace(":", "").partition(" ")
        lines.append(
            f"ESTAT:{dataset.upper()}(1.0),01/01/24 23:00:00,A,{key},FR,2020,{value},{flag}"
        )
    return written("\n".join(lines), "download.csv")


def old_bulk(dataset, dimensions, rows):
    lines = [f"{dimensions},geo\\time\t2021 \t2020 "]
    lines += [f"{key},FR\t: \t{value} " for key, value in rows.items()]
    return written("\n".join(lines), f"{dataset}.tsv")


@pytest.fixture(params=[bulk, sdmx, old_bulk])
def download(request):
    return request.param


@pytest.mark.parametrize(
    ("dataset", "kind"), [("demo_pjan", "population"), ("demo_magec", "deaths")]
)
def test_single_ages_end_where_the_country_stops_giving_them(download, dataset, kind):
    ages = {"TOTAL": "1000 p", "UNK": 0, "Y_LT1": 10, "Y_OPEN": 150}
    ages |= {f"Y{age}": 10 if age < 85 else ":" for age in range(1, 100)}
    table = read(kind, download(dataset, "unit,sex,age", {f"NR,F,{a}": n for a, n in ages.items()}))
    assert figures(table, "age") == {str(age): 10 for age in range(85)} | {"85+": 150}
    assert set(table.rows["flags"]) == {Flag.PROVISIONAL}
    assert set(table.rows.get("basis", ["jan1"])) == {"jan1"}


def test_population_is_not_taken_for_deaths(download):
    file = download("demo_pjan", "unit,sex,age", {"NR,F,TOTAL": 5})
    assert "evsi load population" in str(refusal("deaths", file))


def test_deaths_of_residents_by_cause(download):
    counts = {code: 100 + i for i, code in enumerate(DEATH_CODES.split())}
    rows = {
        f"NR,F,{age},{code},{resid}": count * times + (resid == "TOT_IN")
        for code, count in counts.items()
        for age, times in (("TOTAL", 3), ("Y_LT65", 1), ("Y_GE65", 2))
        for resid in ("TOT_IN", "TOT_RESID")
    }
    file = download("hlth_cd_aro", "unit,sex,age,icd10,resid", rows)
    stored = figures(read("deaths", file, shipped_causes()), "cause", "age")
    for cause, code in {
        **{"all": "TOTAL", "neoplasms": "C00-D48", "lung_cancer": "C33_C34", "accidents": "ACC"},
        **{"circulatory": "I", "ischaemic_heart": "I20-I25", "nervous_sense": "G_H"},
        **{"external": "V01-Y89", "suicide": "X60-X84_Y870", "cirrhosis": "K70_K73_K74"},
    }.items():
        assert (stored[cause, "0-64"], stored[cause, "65+"]) == (counts[code], 2 * counts[code])
    # The list has only parts of these, or mixes them with others.
    assert not {"colon_cancer", "other_neoplasms", "nervous_system"} & {c for c, _ in stored}


def test_hospital_days_by_diagnosis(download):
    counts = {code: 100 + i for i, code in enumerate(STAY_CODES.split())}
    rows = {f"NR,M,Y_GE65,{code}": count for code, count in counts.items()}
    file = download("hlth_co_hosday", "unit,sex,age,icd10", rows)
    stored = figures(read("hospital-days", file, shipped_causes()), "cause")
    assert (stored["all"], stored["external"]) == (counts["A-T_Z"], counts["S_T"])
    assert stored["ischaemic_heart"] == counts["I20"] + counts["I21_I22"] + counts["I23-I25"]
    assert stored["bronchitis"] == counts["J40-J44_J47"] + counts["J45_J46"]


def limitations(group, cells):
    return {
        f"PC,{group},{level},{age},F": value
        for age, values in cells.items()
        for level, value in zip(("SOME", "SEV", "SM_SEV", "NONE"), values, strict=True)
    }


@pytest.mark.parametrize(
    ("dataset", "dimension", "group"),
    [("hlth_silc_12", "quant_inc", "QU1"), ("hlth_silc_07", "isced11", "ED0-2")],
)
def test_activity_limitation(download, dataset, dimension, group):
    cells = {
        "Y_GE16": (15, 8, 23, 77),
        "Y16-29": (6, 1, 7, 93),
        "Y16-24": (5, "0.8 u", 5.8, 94.2),
        "Y25-64": (12, 6, 18, 82),
        "Y_GE65": (30, 20, 50, 50),
    }
    rows = limitations("TOTAL", cells) | limitations(group, cells)
    table = read("prevalence", download(dataset, f"unit,{dimension},lev_limit,age,sex", rows))
    shares = {"moderate": (0.05, 0.12, 0.3), "severe": (0.008, 0.06, 0.2)}
    assert figures(table, "subgroup", "state", "age") == {
        (subgroup, state, age): share
        for subgroup in ("all", group)
        for state in shares
        for age, share in zip(("16-24", "25-64", "65+"), shares[state], strict=True)
    }


def test_states_keep_to_the_same_bands_when_one_has_a_blank(download):
    cells = {
        "Y_GE75": (30, 25, 55, 45),
        "Y75-84": (29, 20, 49, 51),
        "Y_GE85": (33, ": u", ": u", ": u"),
    }
    file = download("hlth_silc_12", "unit,quant_inc,lev_limit,age,sex", limitations("TOTAL", cells))
    stored = figures(read("prevalence", file), "state", "age")
    assert stored == {("moderate", "75+"): 0.3, ("severe", "75+"): 0.25}


def test_a_place_that_lacks_a_state_is_left_out_and_the_others_are_loaded(download):
    cells = {"Y16-64": (10, 5, 15, 85), "Y_GE65": (30, 20, 50, 50)}
    rows = limitations("TOTAL", cells) | limitations("QU1", cells)
    del rows["PC,QU1,SEV,Y_GE65,F"]
    table = read("prevalence", download("hlth_silc_12", "unit,quant_inc,lev_limit,age,sex", rows))
    assert set(table.rows.subgroup) == {"all"}


def test_statistics_canada_population_in_french():
    header = "PÉRIODE DE RÉFÉRENCE;GÉO;DGUID;Genre;Groupe d'âge;UNITÉ DE MESURE;"
    header += "IDENTIFICATEUR SCALAIRE;VALEUR;STATUS"
    ages = {"Tous les âges": 30, "0 à 64 ans": 20, "65 ans et plus": 10, "Âge médian": 41.5}
    lines = [
        f"2020;Québec;2021A000224;Femmes+;{age};{'Années' if n == 41.5 else 'Personnes'};0;{n};"
        for age, n in ages.items()
    ]
    table = read("population", "\n".join([header, *lines]))
    assert figures(table, "region", "age") == {("24", "0-64"): 20, ("24", "65+"): 10}
    assert table.region_names == {"24": "Québec"}


def test_exposures_of_the_cause_of_death_database():
    text = "country,year,sex,agf,total,e0,e1,e5,e10p\nFRATNP,2015,2,1,100,1,4,5,90"
    table = read("population", text)
    assert figures(table, "age") == {"0": 1, "1-4": 4, "5-9": 5, "10+": 90}
    assert figures(table, "region", "sex", "basis", "age")["FRATNP", "female", "exposure", "0"] == 1


def test_a_eurostat_workbook_by_place_of_residence():
    with xlsxwriter.Workbook("hlth_cd_aro.xlsx") as book:
        for deaths, place in (
            (7, "All deaths reported in the country"),
            (5, "All deaths of residents in or outside their home country"),
        ):
            lines = {"Unit of measure": "Number", "Sex": "Females", "Age class": "85 years or over"}
            rows = [
                [name, "", value] for name, value in (lines | {"Place of residence": place}).items()
            ]
            sheet = book.add_worksheet()
            for i, row in enumerate(
                [*rows, [], ["TIME", "2020"], ["GEO (Labels)"], ["France", deaths]]
            ):
                sheet.write_row(i, 0, row)
    assert figures(read("deaths", Path("hlth_cd_aro.xlsx")), "region") == {"France": 5}
