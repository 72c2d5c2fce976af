"""From records to a table of counts, which is then checked as any other is."""

from registry.domain.classifications import Classifications
from registry.domain.errors import EvsiError, counted, listed
from registry.domain.kinds import Kind
from registry.intake.answers.catalogue import advice
from registry.intake.mapping import Mapping
from registry.intake.parsing.terms import is_total
from registry.intake.parsing.text import words
from registry.intake.reading.files import checksum_of, opening
from registry.intake.reading.sources import Source
from registry.intake.records import bands, checks, events, stand_ins
from registry.intake.records.batch import Findings
from registry.intake.records.calendars import Calendar
from registry.intake.records.columns import COLUMNS, spells
from registry.intake.records.reader import Reader
from registry.intake.records.tally import AMOUNT, KEY, Tally
from registry.intake.table import Table

_FOR_TABLES = ["wide", "fill_down", "per_year", "last_row", "prefix"]
_FOR_TABLES += ["partial_ages", "first_age", "shift_years"]
_TOO_FAULTY = 10_000  # records, after which reading on would tell nothing more


def summed_as_records(table: Table) -> bool:
    """Whether the mapping sums rows of one death each, or of ages with a unit, as for records."""
    mapping = table.mapping
    has_unit = any(spells(header, "age_unit", join="age_unit") for header in table.columns)
    personal = mapping.set.get("deaths") == "1" or has_unit
    suited = table.kind.name in COLUMNS and not any(map(mapping.given().get, _FOR_TABLES))
    summed = mapping.columns_in("sum") - mapping.columns_in("keep", "exclude")
    texts = (t for name in table.columns if words(name) in summed for t in table.texts(name)[:1000])
    has_total = "deaths" not in mapping.set and any(map(is_total, texts))  # then it is a table
    return bool(mapping.sum) and personal and suited and not has_total


def count_records(
    kind: Kind, source: Source, mapping: Mapping, classifications: Classifications
) -> tuple[Table, str]:
    """The counts as a tidy table of text, and the source's checksum."""
    if kind.name not in COLUMNS:
        raise EvsiError(f"--records is for deaths and stays, not {kind.name}. Leave it out.")
    if keys := [key for key in _FOR_TABLES if mapping.given().get(key)]:
        raise EvsiError(f"The mapping's {listed(keys)} is for tables, not records. Leave it out.")
    declared, mapping = mapping.records, mapping.model_copy(update={"records": True})
    with opening(source, mapping) as opened:
        table = Table(opened.file, kind, mapping, classifications=classifications)
        table.notes = opened.notes
        streams = opened.streams(mapping.header_rows)
        if len(streams) > 1 and not mapping.sheets:
            names = [stream.name for stream in streams]
            remedy = advice("records_sheets", SHEETS=names)
            raise table.refusal(f"it has several sheets ({listed(names)})", remedy)
        findings = Findings(table)
        tally = _tally(findings, [Reader(findings, s, opened.inner_name) for s in streams])
        counts = tally.counts()
        if counts.empty:
            left_out = " ".join(note for note in table.notes if "eft out" in note)
            raise table.refusal("it has no records to count", f"{left_out} Check the file".strip())
        checks.check_codes(findings, tally)
        counts = checks.whole_years(findings, tally, counts)
        checks.check_unknowns(findings, counts)
        if not (declared or mapping.age_bands):  # under `sum`, bare ages start bands, as in a table
            fives = checks.starts_by_fives(tally, counts)
            table.mapping = table.mapping.model_copy(update={"age_bands": fives})
        checks.check_ages(findings, tally, counts)
        if kind.name == "deaths" and "cause" not in (*table.headers, *mapping.set):
            table.suppose(
                "no column gives the cause, so it is taken as all deaths", advice("one_cause")
            )
        total = f"{counts[AMOUNT].sum():,.10g} {kind.value}"
        table.note(f"Counted {total} from {counted(tally.records, 'record')}.")
        checksum = opened.sha256 or checksum_of(counts[[*KEY, AMOUNT]])
        bands.fill(findings, tally, counts)
    return table, checksum


def _tally(findings: Findings, readers: list[Reader]) -> Tally:
    table = findings.table
    tally, calendar = Tally(table), Calendar(findings, readers)
    shares_of = events.deaths if table.kind.name == "deaths" else events.stays
    for batch in (batch for reader in readers for batch in reader.batches(findings)):
        codes = tally.coded(batch)
        for shares in shares_of(batch, calendar):
            tally.add(batch, codes, shares)
        if sum(findings.counts[key] for key in findings.faults) > _TOO_FAULTY:
            break
    used = [(name, old) for name, old in table.headers.items() if name in COLUMNS[table.kind.name]]
    read = [old if old == name else f"{old} as {name}" for name, old in used]
    table.note(f"Read only the columns {listed(read, 20)}.")
    findings.report(tally.records)
    stand_ins.check(findings)
    for reader in readers:
        reader.offer_filters(findings)
    for name in (name for name in table.mapping.exclude if not findings.counts["exclude", name]):
        table.warn(f"the mapping excludes values of {name} that no record has.")
    return tally
