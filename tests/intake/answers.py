"""For each answer about tables: an invented file that raises its question, and the right figures."""

# One case a line, however long.
# ruff: noqa: E501

import zipfile
from pathlib import Path

import xlsxwriter

from tests.intake.following import Followed
from tests.intake.reading import shipped_causes, written

MEANING = Path(__file__).parents[1] / "cases" / "meaning"
PLACE = "--set region=X --set year=2020 --set sex=F"
NO_SEX, NO_YEAR, NO_REGION = (
    "--set region=X --set year=2020",
    "--set region=X --set sex=F",
    "--set year=2020 --set sex=F",
)
SURVEYED = f"{PLACE} --set measure=m"
POINTED = "--cells deaths=B2:B3 --cells age=A"
ODD = "ika,n,x\n0-64,5,{}\n65+,7,{}"
STATUS = "age,status,deaths\n0+,a,5\n0+,b,6"
RECORDS = "sex,birth_date,death_date\nF,1940-02-03,2020-05-06\nF,1950-02-03,2020-05-06"
STAYS = "sex,age,admission_date,discharge_date\nF,70,2020-05-06,2020-05-09"
EVENTS = "ref,age,town\n11,70,Ash\n12,81,Ash\n13,70,Elm"
WIDE = "age,Up,Down\n0+,5,6"
SHARES = "age,state,prevalence\n0+,{},0.8\n0+,some,0.2"
YEARS = "year,age,deaths\n2018,0+,4000\n2019,0+,4100\n2020,0+,3000"
INJURIES = "cause,age,deaths\nS72,0+,60\nW19,0+,100"
DAMAGED = "region,year,0-64,65+,total\nA,2019,1,2,3\nA,2020,0,0,70\nB,2019,5,6,11\nB,2020,7,8,15"
ICD = shipped_causes()
RANGES = {"FIGURE_RANGE": "B2:B3", "AGE_RANGE": "A"}


def book():
    with xlsxwriter.Workbook("book.xlsx") as workbook:
        for name, deaths in (("North", 5), ("South", 6)):
            sheet = workbook.add_worksheet(name)
            for i, row in enumerate([["age", 2020], ["0+", deaths]]):
                sheet.write_row(i, 0, row)
    return Path("book.xlsx")


def archive():
    with zipfile.ZipFile("two.zip", "w") as file:
        file.writestr("a.csv", "age,deaths\n0+,5")
        file.writestr("b.csv", "age,deaths\n0+,6")
    return Path("two.zip")


def czech():
    return written("region,age,deaths\nPlzeň,0+,5\nTřebíč,0+,6", encoding="cp1250")


def mortality_database():
    return written(
        "Norvale, Deaths (period 1x1), Last modified: 1 Jan 2021\n\nYear,Age,Female,Male\n2020,0+,5,6",
        "NOV.Deaths_1x1.txt",
    )


def each(code, kind, file, first, *answers, **more):
    """Cases of one file: the start of an answer, its figures, then any blanks and later options."""
    return [Followed(code, text, kind, file, first, *rest, **more) for text, *rest in answers]


CASES = [
    *each("other_kind", "deaths", RECORDS, "--set region=X", ("Each row is one", [1, 1])),
    *each("other_kind", "deaths", STAYS, "--set region=X", ("Each row is a record", [3])),
    *each("other_kind", "population", mortality_database, "", ("It is to be", [5, 6])),
    *each("no_table", "deaths", "ika,n\nyoung,few\nold,many", PLACE, ("You can", [5, 7], RANGES, "--recode age:young=0-64 --recode age:old=65+ --recode deaths:few=5 --recode deaths:many=7")),
    *each("no_table", "deaths", "age,town\n70 years,Ash\n81 years,Elm", PLACE, ("Each row", [1, 1])),
    *each("encoding", "deaths", czech, NO_REGION, ("Another", [5, 6], {"ENCODING": "cp1250"})),
    *each("member", "deaths", archive, PLACE, ("One of", [6], {"MEMBER": "b.csv"})),
    *each("missing_cells", "deaths", ODD.format(1, 1), f"{PLACE} --cells age=A", ("You can", [5, 7], {"RANGE": "B2:B"})),
    *each("several_sheets", "deaths", book, "--set sex=F", ("Some", [6], {"SHEETS": ["South"]}, "--set region=X"), ("All", [5, 6], {}, "--rename sheet=region")),
    *each("missing_figures", "population", MEANING / "respondents-taken-as-population.csv", "--set region=X", ("Each row is one respondent", [34, 52, 80, 45, 66, 71], {}, "--set measure=m --rename health=state --recode state:good=healthy")),
    *each("missing_figures", "deaths", "age,CUENTA\n0+,5", PLACE, ("The column", [5])),
    *each("missing_figures", "deaths", WIDE, PLACE, ("One of", [6], {"HEADER": "Down"}), ("Each column of numbers is a cause", [6, 5]), ("You can", [6], {"FIGURE_RANGE": "C2", "AGE_RANGE": "A"})),
    *each("missing_figures", "deaths", WIDE, NO_REGION, ("Each column of numbers is a region", [6, 5])),
    *each("missing_figures", "prevalence", "age,mild,severe\n0+,0.2,0.1", SURVEYED, ("Each column of numbers is a state", [0.2, 0.1])),
    *each("missing_figures", "deaths", "region,young,old\nX,5,7", NO_REGION, ("Each column of numbers is an age", [5, 7], {}, "--recode age:young=0-64 --recode age:old=65+")),
    *each("missing_figures", "deaths", "age,ref,ward\n70,11,3\n81,12,4", PLACE, ("Each row is one death", [1, 1])),
    *each("missing_region", "deaths", "wo,age,deaths\nA,0+,5", NO_REGION, ("The whole", [5], {"CODE": "X"}), ("A column", [5], {"HEADER": "wo"})),
    *each("missing_region", "deaths", ODD.format("A", ""), f"{NO_REGION} {POINTED}", ("You can", [5, 7], {"RANGE": "C"})),
    *each("missing_year", "deaths", "wann,age,deaths\n2019/20,0+,5", NO_YEAR, ("The whole", [5], {"YEAR": "2020"}), ("A column", [5], {"HEADER": "wann"}, "--recode year:2019/20=2019")),
    *each("missing_year", "deaths", ODD.format(2020, 2020), f"{NO_YEAR} {POINTED}", ("You can", [5, 7], {"RANGE": "C"})),
    *each("missing_sex", "deaths", "wer,age,deaths\nq,0+,5", NO_SEX, ("The whole file is of both", [5]), ("The whole file is of women", [5]), ("The whole file is of men", [5]), ("A column", [5], {"HEADER": "wer"}, "--recode sex:q=F")),
    *each("missing_sex", "deaths", ODD.format("F", "F"), f"{NO_SEX} {POINTED}", ("You can", [5, 7], {"RANGE": "C2"})),
    *each("missing_age", "deaths", "ika,deaths\n85,5\n80,4", PLACE, ("A column", [4, 5], {"HEADER": "ika"}), ("You can", [4, 5], RANGES)),
    *each("missing_column", "prevalence", "what,age,prevalence\ngali,0+,0.2", PLACE, ("The whole", [0.2], {"NAME": "m"}), ("A column", [0.2], {"HEADER": "what"})),
    *each("two_columns", "deaths", "annee,period,age,deaths\n2020,2019,0+,5\n2019,2020,0+,6", NO_YEAR, ("The {name} is in {first}", [6, 5]), ("The {name} is in {second}", [5, 6])),
    *each("rows_apart", "deaths", STATUS, PLACE, ("Only", [5], {"VALUE": "a"}), ("Its values are parts", [11]), ("Its values are causes", [5, 6]), ("Its values are groups", [5, 6])),
    *each("rows_apart", "prevalence", "age,status,prevalence\n0+,a,0.2\n0+,b,0.1", SURVEYED, ("Its values are states", [0.2, 0.1])),
    *each("rows_apart", "deaths", "area,age,status,deaths\nX,0+,a,5\nX,0+,b,6", NO_REGION, ("Its values are regions", [5, 6])),
    *each("rows_apart", "deaths", STATUS, f"{NO_SEX} --set sex=all", ("Its values are sexes", [6, 5], {}, "--recode sex:a=M --recode sex:b=F")),
    *each("missing_figures", "deaths", WIDE, NO_SEX, ("Each column of numbers is a sex", [6, 5], {}, "--recode sex:Up=M --recode sex:Down=F")),
    *each("empty_label", "deaths", "cause,age,deaths\n,0+,9\ngout,0+,2", PLACE, ("It means", [9, 2])),
    *each("not_an_age", "deaths", "age,deaths\n0-4 lat,1\n5-9 lat,2\n10-84 lat,3\n85+,4", f"{PLACE} --rename age=age", ("The label", [1, 2, 3, 4])),
    *each("no_count", "deaths", "age,deaths\n0-64,-\n65+,7", PLACE, ("They", [7])),
    *each("total_differs", "deaths", DAMAGED, "--set sex=F", ("{year}", [1, 2, 5, 6]), ("The region", [5, 6, 7, 8])),
    *each("duplicate", "deaths", "x\n0+,5,gout\n0+,7,flu", f"{PLACE} {POINTED}", ("You can", [7, 5], {"ROLE": "cause", "RANGE": "C"})),
    *each("not_an_age", "deaths", "age,deaths\n0-84,5\n85 i więcej,3", PLACE, ("It means {number}", [5, 3])),
    *each("not_an_age", "deaths", "age,deaths\nponiżej 5,5\n5+,3", PLACE, ("It means under", [5, 3])),
    *each("overlap", "deaths", "age,deaths\n0-70,5\nMás de 70,3", PLACE, ("The band", [5, 3])),
    *each("percent", "prevalence", "age,prevalence,n\n0+,120,600", SURVEYED, ("They are numbers", [0.2])),
    *each("states_overlap", "prevalence", "age,state,prevalence\n0+,good,0.7\n0+,poor,0.3\n0+,awful,0.1", SURVEYED, ("Some of them", [0.3], {"STATES": ["good"]}, "--exclude state=awful")),
    *each("all_disabled", "prevalence", "age,prevalence\n0-64,1\n65+,1", SURVEYED, ("The file", [1, 1])),
    *each("only_survivors", "life-table", "x\n0-64,1000,62000,75\n65+,800,16000,20", f"{PLACE} --cells survivors=B2:B --cells age=A", ("You can point at the years", [1000, 800], {"RANGE": "C"}), ("You can point at the life", [1000, 800], {"RANGE": "D"})),
    *each("healthy_measure", "prevalence", "age,measure,prevalence\n0+,Any disability,0.2\n0+,No Disability,0.8", PLACE, ("That", [0.2]), ("It is", [0.2, 0.8])),
    *each("rates", "deaths", "age,metric,value\n0+,Percent,0.5\n65+,Percent,0.9\n0+,Cases,7", PLACE, ("Other", [7], {"VALUE": "Cases"})),
    *each("overlap", "deaths", "age,deaths\n0-14,1\n15-49,2\n50-69,3\n70+,4\n0-19,2\n10-54,3\n55+,6", PLACE, ("All", [1, 2, 3, 4])),
    *each("not_an_age", "deaths", "age,ika,deaths\nold,0+,5", f"{PLACE} --rename deaths=deaths", ("Another", [5], {"HEADER": "ika"})),
    *each("not_a_number", "deaths", "age,deaths,n\n0+,many,5", PLACE, ("Another", [5], {"HEADER": "n"})),
    *each("above_everyone", "prevalence", "age,prevalence,p\n0-64,120,0.1\n65-84,150,0.2\n85+,400,0.3", SURVEYED, ("Another", [0.1, 0.2, 0.3], {"HEADER": "p"})),
    *each("not_a_sex", "deaths", "sex,who,age,deaths\n7,q,0+,5", NO_SEX, ("Another", [5], {"HEADER": "who"}, "--recode sex:q=F")),
    *each("empty_label", "deaths", "region,wo,age,deaths\n,A,0+,5\nB,B,0+,6", NO_REGION, ("Another", [5, 6], {"HEADER": "wo"})),
    *each("maybe_states", "prevalence", "age,how,prevalence\n0+,Total,0.5\n0+,mild,0.3\n0+,severe,0.2", SURVEYED, ("That", [0.3, 0.2], {}, "--exclude state=Total")),
    *each("maybe_complete", "deaths", "cause,age,deaths\n" + "\n".join(f"{c},0+,1" for c in "abcdef"), PLACE, ("Every", [1] * 6)),
    *each("duplicate", "deaths", "age,deaths\n0+,5\n0+,6", PLACE, ("Both", [11])),
    *each("duplicate", "deaths", "age\n80\n80\n81", f"{PLACE} --set deaths=1", ("Each row", [2, 1])),
    *each("wrong_cell", "deaths", "age,deaths\n0-64,5\n65+,7\nunknown,-1", PLACE, ("It stands", [10, 14], {"NEW": "12"}), ("Its rows", [5, 7])),
    *each("empty_label", "deaths", "region,year,sex,age,deaths\nA,2020,F,0-64,1\n,2020,F,65+,2", "", ("It repeats", [1, 2]), ("It stands", [1, 2], {"NEW": "A"})),
    *each("empty_label", "deaths", "region,year,sex,age,deaths\n,2020,F,0+,9\nA,2020,F,0+,2", "", ("Its rows", [2])),
    *each("not_an_age", "deaths", "age,deaths\n0-64,5\nretired,3", PLACE, ("It stands", [5, 3], {"NEW": "65+"})),
    *each("not_an_age", "deaths", "age,deaths\n0+,5\n999,5", PLACE, ("It means that", [10]), ("It means all", [5]), ("Its rows", [5])),
    *each("not_a_sex", "deaths", "sex,age,deaths\nF,0+,5\n9,0+,6", NO_SEX, ("It means men", [5, 6]), ("It means both", [6, 5]), ("It means that", [11])),
    *each("not_a_sex", "deaths", "sex,age,deaths\nM,0+,5\n2,0+,6", NO_SEX, ("It means women", [6, 5])),
    *each("not_a_year", "deaths", "period,age,deaths\n" + "\n".join(f"2020Q{q},0+,{q}0" for q in "1234"), NO_YEAR, ("Such cells", [100])),
    *each("not_a_year", "deaths", "year,age,deaths\n2018,0+,4\n2019/20,0+,5", NO_YEAR, ("Each such", [4, 5]), ("It stands", [5, 4], {"YEAR": "2017"}), ("Its rows", [4])),
    *each("not_a_number", "deaths", "year,age,deaths\n2019,0+,4\n2020,0+,nil!", NO_YEAR, ("It means", [4]), ("It stands", [4, 3], {"NEW": "3"}), ("Its rows", [4])),
    *each("decimal_mark", "deaths", "age;deaths\n0+;1.234", PLACE, ("The decimal mark is a point", [1.234]), ("The decimal mark is a comma", [1234])),
    *each("lookalike", "deaths", "region,age,deaths\n01,0-64,5\n01,65-84,6\n1,85+,7", NO_REGION, ("It is", [5, 6, 7])),
    *each("unclear_state", "prevalence", SHARES.format("none"), SURVEYED, ("It means free", [0.2]), ("Its rows", [0.2])),
    *each("unclear_state", "prevalence", "age,state,prevalence\n0+,Total,0.3", SURVEYED, ("It means with", [0.3])),
    *each("unclear_state", "survey", "age,state\n70,healthy\n71,-9", SURVEYED, ("It means no answer", [70, 71])),
    *each("thousands", "population", "age,power,population\n0+,thousands,5", PLACE, ("They are in", [5000]), ("They are plain", [5])),
    *each("rates", "deaths", "Death rates\nage,M,F\n0+,5,6", NO_SEX, ("They", [6, 5])),
    *each("other_figures", "deaths", "what,age,M,F\nbirths,0+,5,6", NO_SEX, ("They", [6, 5])),
    *each("per_thousand", "prevalence", "Per 1000\nage,prevalence\n0+,0.5", SURVEYED, ("They are per", [0.0005]), ("They are proportions", [0.5])),
    *each("percent", "prevalence", "age,prevalence (%)\n0+,0.5", SURVEYED, ("They are percentages", [0.005]), ("They are proportions", [0.5])),
    *each("above_everyone", "prevalence", "age,prevalence,n\n0-64,120,600\n65-84,150,300\n85+,400,500", SURVEYED, ("They are numbers", [0.2, 0.5, 0.8]), ("They are per", [0.12, 0.15, 0.4])),
    *each("no_denominator", "prevalence", "age,state,prevalence,people\n0+,fit,300,500\n0+,ill,100,500", f"{SURVEYED} --with counts=true", ("Some", [0.25], {"STATES": ["fit"]}), ("A column", [0.6, 0.2], {"HEADER": "people"})),
    *each("basis", "population", "age,1 January 2020,1 July 2020,31 December 2020\n0+,5,6,7", NO_YEAR, ("The people", [6]), ("They were counted on 1", [5]), ("They were counted on 31", [7])),
    *each("last_age", "deaths", "age,deaths\n0,5\n60,7", PLACE, ("It means", [5, 7])),
    *each("gap", "deaths", "age,deaths\n0-64,5\n65-84,7", PLACE, ("The band", [5, 7]), ("The file", [5, 7])),
    *each("gap", "deaths", "age,deaths\n0-4,5\n10+,3", PLACE, ("A row", [5, 3])),
    *each("overlap", "deaths", "age,deaths\n0-14,5\n10-19,4\n15+,7", PLACE, ("The rows of {first}", [5, 7])),
    *each("overlap", "deaths", "age,deaths\n0-64,5\n15-59,4\n60+,7\n0-14,1\n65+,6", PLACE, ("The rows of {second}", [1, 4, 6], {}, "--exclude age=0-64 --with partial_ages=true")),
    *each("total_differs", "deaths", MEANING / "total-slightly-below.csv", "", ("That total", [61240, 190415]), ("The finer", [61240, 190415])),
    *each("printed_total", "deaths", "region,year,sex,age,deaths\nA,2020,F,0+,5\nTotal,,,,50", "", ("The rows", [5])),
    *each("total_below", "deaths", "sex,age,deaths\nF,0+,5\nM,0+,6\nT,0+,2", NO_SEX, ("The parts", [5, 6])),
    *each("counted_twice", "deaths", f"{STATUS}\n0+,Total,11", f"{PLACE} --sum status", ("Its rows", [11])),
    *each("counted_twice", "deaths", "cause,age,deaths\n" + "\n".join(f"{c},{a},{n}" for a in ("0-64", "65+") for c, n in (("a", 40), ("b", 60), ("z", 100))), f"{PLACE} --complete", ("It is", [40, 40, 100, 100, 60, 60])),
    *each("unknown_alone", "deaths", "year,sex,age,deaths\n2020,F,0+,5\n2019,unknown,0+,1", "--set region=X", ("The rows", [5])),
    *each("nobody_healthy", "prevalence", "age,state,prevalence\n0+,good,0.5\n0+,great,0.3\n0+,poor,0.2", SURVEYED, ("Some", [0.2], {"STATES": ["good", "great"]})),
    *each("states_overlap", "prevalence", "age,state,prevalence\n0+,any,0.7\n0+,mild,0.4\n0+,severe,0.3", SURVEYED, ("Some states", [0.4, 0.3], {"STATES": ["any"]})),
    *each("maybe_causes", "deaths", "what,age,deaths\nTotal,0+,9\nTumours,0+,4", PLACE, ("That column", [4, 9])),
    *each("no_chapters", "deaths", "cause,age,deaths\nI21,0+,4\nI25,0+,5", PLACE, ("The codes", [9])),
    *each("icd_revision", "deaths", "cause,age,deaths\nE950,0+,4", PLACE, ("They", [4], {"REVISION": "icd9"}), classifications=ICD),
    *each("odd_cause", "deaths", "cause,age,deaths\nI21,0+,4\nC34,0+,5\nI 2500000x,0+,9", PLACE, ("Such codes mean", [9, 4, 5]), ("Such codes are", [4, 5]), classifications=ICD),
    *each("code_levels", "deaths", "cause,age,deaths\nC18,0+,9\nC18.0,0+,4\nC18.1,0+,5", PLACE, ("The shorter", [9]), classifications=ICD),
    *each("injuries", "deaths", INJURIES, PLACE, ("Injuries are to count by their external", [100]), ("Injuries are to count by their nature", [60]), ("No injury", [100, 160]), classifications=ICD),
    *each("one_cause", "deaths", MEANING / "suicides-deces-canton.csv", "", ("They are of one", [3, 6, 7, 19], {"NAME": "suicide"}), ("They are of all", [3, 6, 7, 19])),
    *each("maybe_a_part", "deaths", "Age,Urban deaths\n0-64,5\n65+,6", PLACE, ("They are of one cause", [5, 6], {"NAME": "x"}), ("They are of one group", [5, 6], {"NAME": "urban"})),
    *each("one_category", "deaths", "Ethnic group,age,M,F\nNorse,0+,5,6", NO_SEX, ("That is one cause", [6, 5], {"NAME": "x"}), ("That is one group", [6, 5], {"NAME": "norse"}), ("That is the whole", [6, 5])),
    *each("part_year", "hospital-days", MEANING / "part-year-quarters.csv", "--sum quarter", ("Years", [1627, 3565]), ("Those", [1627, 3565, 1222, 2665])),
    *each("odd_year", "deaths", YEARS, NO_YEAR, ("{year}", [4000, 4100]), ("The file", [4000, 4100, 3000])),
    *each("false_zeros", "deaths", "age,deaths\n60-64,470\n70+,900", f"{PLACE} --complete", ("They", [470, 900])),
    *each("printed_expectancy", "life-table", "age,lx,ex\n90,1000,3.0\n91,500,1.5\n92,200,1.4", PLACE, ("The survivors", [1000, 500, 200])),
]  # fmt: skip
