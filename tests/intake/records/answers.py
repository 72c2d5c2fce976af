"""A file for each answer in records.toml, and what it then stores. All records are invented."""

from pathlib import Path

import pandas as pd

from tests.intake.following import Followed

SEX, REGION, YEAR = "--set sex=F", "--set region=X", "--set year=2020"
HERE = f"{SEX} {REGION}"
NOW = f"{HERE} {YEAR}"
STAY = "age,admission_date,discharge_date\n"


def question(code, file, first, *answers, kind="deaths"):
    """Each answer is its first words, the figures that follow, and perhaps blanks and options."""
    return [
        Followed(f"records_{code}", words, kind, file, f"--records {first}", *rest)
        for words, *rest in answers
    ]


def stay_question(*arguments):
    return question(*arguments, kind="hospital-days")


def column(header):
    return {"HEADER": header}


def lines(header, *counted):
    return header + "".join(f"\n{row}" * times for row, times in counted)


def two_sheets():
    with pd.ExcelWriter("sheets.xlsx") as book:
        for name, ages in (("North", [70, 70]), ("South", [70, 80])):
            pd.DataFrame({"age": ages, "sex": "F"}).to_excel(book, sheet_name=name, index=False)
    return Path("sheets.xlsx")


def many_places():
    rows = (f"R{n % 100},{1900 + n % 100},{'FM'[n // 100]},70,c{n % 60}" for n in range(200))
    return "\n".join(["region,year,sex,age,cause", *rows])


IN_1900 = [1, 1, 1, 1]  # of many_places(): a woman and a man, each in a cause and in the total
MONTHS = [(f"80,2020-{month:02}-10,2020-{month:02}-12", 20) for month in range(1, 13)]
DISCHARGES = lines(STAY.strip(), ("80,2019-12-30,2020-01-02", 1), *MONTHS)
ADMISSIONS = lines(STAY.strip(), ("80,2020-12-30,2021-01-02", 1), *MONTHS)
LATE = lines("year,age", ("2019,60", 2), ("2020,60", 100))
GROUPS = lines("age,other", ("1,50", 10), ("2,50", 20), ("3,50", 30), ("4,51", 40))
HEAP = lines("age", ("70", 10), ("71", 11), ("72", 12), ("99", 67))
BORN = lines("dob,dod", ("01/01/2000,06/2020", 9), ("13/05/1940,06/2020", 1))
LONG = lines("age,days", ("70,3", 9), ("80,999", 1))
ABSENT = lines("region,year,age", ("A,2020,60", 60), ("A,2021,60", 61), ("B,2020,60", 62))
# The first record's age, 30 of a unit, beside two of 1 year and three of 20 years.
UNIT = lines("age,age_type", ("30,7", 1), ("1 year,", 2), ("20 years,", 3))

CASES = [
    Followed(
        "records_age_groups",
        "The codes 0",
        "deaths",
        "age\n" + "\n".join(map(str, [0] * 10 + [1] * 20 + [2] * 30 + [3] * 40)),
        "--records --set region=X --set year=2020 --set sex=F",
        [10, 20, 30, 40],
        {"AGES": ["0", "1", "15", "65"]},
    ),
    *question(
        "no_region",
        "age,where\n70,1004\n70,1053\n70,75056",
        f"{SEX} {YEAR}",
        ("A column", [1, 1, 1], column("where")),
        ("All", [3], {"REGION": "X"}),
        ("The region is", [2, 1], column("where") | {"NUMBER": "3"}),
    ),
    *question(
        "no_sex",
        "age,s\n70,F\n70,F\n70,M",
        f"{REGION} {YEAR}",
        ("A column", [2, 1], column("s")),
        ("All the records are of women", [3]),
        ("All the records are of men", [3]),
        ("The file", [3]),
    ),
    *question(
        "no_year",
        "age,when,y\n70,2020-03-01,2020\n70,2021-03-01,2020\n70,2021-04-01,2021",
        HERE,
        ("A column holds the date", [1, 2], column("when")),
        ("A column holds the year", [2, 1], column("y")),
        ("All", [3], {"YEAR": "2020"}),
    ),
    *question(
        "no_age",
        "dod,x,b,y\n2020-12-30,70,1950-01-05,1950\n2020-12-30,70,1940-01-05,1940",
        HERE,
        ("A column holds the age", [2], column("x")),
        ("A column holds the date", [1, 1], column("b")),
        ("A column holds the year", [1, 1], column("y")),
    ),
    *stay_question(
        "no_stay",
        "age,los,x,y\n70,4,2020-12-31,2020",
        HERE,
        ("A column holds the date of admission", [1, 3], column("x")),
        ("A column holds the date of discharge", [4], column("x")),
        ("A column holds the year", [4], column("y")),
        ("All", [4], {"YEAR": "2020"}),
    ),
    *stay_question("no_stay", "age,x\n70,4", NOW, ("A column holds the days", [4], column("x"))),
    *question(
        "rivals",
        "edad,idade,dob\n20,30,\n20,40,",
        NOW,
        ("The column", [2]),
        ("Another", [1, 1], column("idade")),
    ),
    *question("rivals", "age,cim,icd\n20,a,b\n20,c,d", NOW, ("None", [2])),
    *question(
        "unread",
        "age,home_town,resid_county\n70,a,A\n70,b,A\n70,c,B",
        NOW,
        ("No such", [3]),
    ),
    *question(
        "unread",
        "age,causa1,causa2\n70,flu,flu\n70,fall,flu",
        NOW,
        ("The column", [2, 1, 1]),  # all causes come first
        ("Another", [2, 2], column("causa2")),
    ),
    *question(
        "excluded",
        "age,TIPOBITO\n0,1\n0,2\n70,2",
        NOW,
        ("Some", [1, 1], {"VALUES": ["1"]}),
        ("Every", [2, 1]),
    ),
    *question("other_values", "region,age\nX,70\nY,70", NOW, ("Only", [1]), ("All", [2])),
    *question(
        "wrong_column",
        "age,cause,x\n70,2020-01-05,flu\n70,2020-01-06,flu",
        NOW,
        ("Another", [2, 2], column("x")),
        ("The column", [2]),
    ),
    *question(
        "sheets",
        two_sheets,
        f"{REGION} {YEAR}",
        ("Every", [3, 1]),
        ("Only", [2], {"SHEETS": ["North"]}),
    ),
    *question(
        "sex",
        "sex,age,x\nF,70,F\nF,70,F\nF,70,F\nM,70,F\n3,70,F",
        f"{REGION} {YEAR}",
        ("The code {text} means female", [4, 1]),
        ("The code {text} means male", [3, 2]),
        ("The code {text} means another", [3.75, 1.25]),
        ("Another", [5], column("x")),
    ),
    *question(
        "sex",
        "sex,age\nF,70\nM,70\nintersex,70",
        f"{REGION} {YEAR}",
        ("A value", [1.5, 1.5], {"VALUE": "intersex"}),
    ),
    *question(
        "sex_m",
        "sex,age\nH,70\nH,70\nM,70",
        f"{REGION} {YEAR}",
        ("The letter M means female", [1, 2]),
        ("The letter M means male", [3]),
    ),
    *question(
        "age",
        "age\n465\n465\n311\n",
        NOW,
        ("The first digit", [1, 2], {}, "--recode age_unit:4=years --recode age_unit:3=months"),
    ),
    *question(
        "age",
        "age,x\n70,5\n70,6\n999,6",
        NOW,
        ("The code {text} means", [3]),
        ("The code {text} stands", [2, 1], {"BAND": "85+"}),
        ("Another", [1, 2], column("x")),
        ("Every", [3]),
    ),
    *question(
        "age_unit",
        UNIT,
        NOW,
        ("The unit {text} means years of", [2, 3, 1]),
        ("The unit {text} means months", [2, 1, 3]),
        ("The unit {text} means weeks", [1, 2, 3]),
        ("The unit {text} means days", [1, 2, 3]),
        ("The unit {text} means hours", [1, 2, 3]),
        ("The unit {text} means minutes", [1, 2, 3]),
        ("The unit {text} means an unknown", [2.4, 3.6]),
        ("The column", [2, 3, 1]),
    ),
    *question(
        "age_unit",
        "age,age_type\n2,5\n102 years,",
        NOW,
        ("The unit {text} means years over", [2]),
    ),
    *question(
        "value",
        "age,dod\n70,21/03/20\n70,22/03/20",
        HERE,
        ("Dates are written as day", [2]),
        ("Dates are written as year", [1, 1]),
    ),
    *question("value", "age,dod\n70,03/21/20", HERE, ("Dates are written as month", [1])),
    *stay_question(
        "value", f"{STAY}70,2022-12-20,2099-12-31", HERE, ("Those", [12], {"PERIOD": "2022"})
    ),
    *question(
        "value",
        "dob,dod,age,x\n-1,2020-06-01,60,1950-01-01\n1950-01-01,2020-06-01,60,1950-01-01",
        HERE,
        ("The code", [1, 1]),
        ("Another", [2], column("x")),
        ("The column", [2]),
        ("Every", [1, 1]),
    ),
    *question(
        "date_order",
        "dob,dod\n03/04/1940,04/03/2020\n01/01/1940,01/01/2020",
        HERE,
        ("The day", [1, 1]),
        ("The month", [2]),
    ),
    *question(
        "incomplete",
        "age,year,y\n70,2020,2020\n70,,2020",
        HERE,
        ("Such", [1]),
        ("Another", [2], column("y")),
    ),
    *stay_question("part_year", DISCHARGES, HERE, ("It lists the stays that ended", [483])),
    *stay_question("part_year", ADMISSIONS, HERE, ("It lists the stays that began", [483])),
    *question(
        "part_year",
        LATE,
        HERE,
        ("It has every record of {whole}", [100]),
        ("It has every record of another", [2], {"PERIOD": "2019"}),
        ("The file", [2, 100]),
    ),
    *stay_question(
        "few_years",
        f"{STAY}70,2019-12-30,2020-01-04",
        HERE,
        ("It has", [3], {"PERIOD": "2020"}),
        ("The file", [2, 3]),
    ),
    *question("other_years", "year,age\n2019,70", NOW, ("The years", [1])),
    *stay_question(
        "edge_year", DISCHARGES, f"{HERE} --years 2020", ("Stays", [483]), ("The file", [481])
    ),
    *question(
        "fives",
        lines("age", ("0", 10), ("5", 20), ("10", 30), ("15", 40)),
        NOW,
        ("Each", [10, 20, 30, 40]),
        ("The file", [10, 20, 30, 40]),
    ),
    *question(
        "age_groups",
        GROUPS,
        NOW,
        ("The ages are codes: 1 is 0-4", [10, 20, 30, 40]),
        ("The ages are codes: 1 is under", [10, 20, 30, 40]),
        ("The codes 1", [10, 20, 30, 40], {"AGES": ["0", "15", "45", "65"]}),
        ("Another", [60, 40], column("other")),
        ("The file", [10, 20, 30, 40]),
    ),
    *question(
        "age_heap",
        HEAP,
        NOW,
        ("The age {age} stands", [10, 11, 12, 67]),
        ("The age {age} is a code", [1000 / 33, 1100 / 33, 1200 / 33]),
        ("The file", [10, 11, 12, 67]),
    ),
    *question("shared_date", BORN, HERE, ("That date", [10]), ("The file", [9, 1])),
    *stay_question("long_stay", LONG, NOW, ("Their", [27]), ("The file", [27, 999])),
    *question("absent", ABSENT, SEX, ("There", [60, 61, 62]), ("The file", [60, 61, 62])),
    *question(
        "too_many",
        many_places,
        "",
        ("Five-year", IN_1900, {}, "--years 1900"),
        ("One year", IN_1900, {"YEAR": "1900"}),
    ),
]
