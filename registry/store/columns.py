"""Every column, once: a quantity has one name, one type and one meaning wherever it appears."""

from dataclasses import dataclass

import sqlalchemy as sa

# Byte order on both databases: the same rows in the same order, and quicker keys.
TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
WHOLE, BIG, REAL = sa.Integer(), sa.BigInteger(), sa.Double[float]()
YES_NO, TIME = sa.Boolean(), sa.DateTime()


@dataclass(frozen=True)
class Column:
    type: sa.types.TypeEngine
    meaning: str


_BY_TYPE: dict[sa.types.TypeEngine, dict[str, str]] = {
    TEXT: {
        "region": "Region code",
        "sex": "`female`, `male` or `all`",
        "subgroup": "Population subgroup, or `all`",
        "scale": "What puts subgroups in order, such as income",
        "standard": "Code of a standard population",
        "measure": "Measure of disability; empty where none applies",
        "state": "Health state, or a transition `from>to`; empty where none applies",
        "cause": "Cause code; `all` in facts, and empty in results, where none applies",
        "wave": "Panel wave",
        "indicator": "Indicator code",
        "family": "The group of indicators that are computed together",
        "unit": "Unit of the value",
        "flags": "Comma-separated flags; empty if none",
        "name": "Name",
        "name_fr": "Name in French",
        "meaning": "What the indicator measures",
        "parent": "Code of the parent; empty at the top",
        "merged_into": "The region that took its ground after its last year; empty if none",
        "split_from": "The region that had its ground before its first year; empty if none",
        "grouping": "Name of a further hierarchy of regions",
        "member": "Code of a region that is part of `region` in this grouping",
        "finding": "What the loaded counts show about a whole and its parts",
        "icd10": "ICD-10 ranges",
        "icd9": "ICD-9 ranges",
        "break_years": "First year of each new definition, separated by spaces",
        "basis": "`midyear`, `jan1` or `exposure`",
        "stratum": "Sampling stratum",
        "cluster": "Primary sampling unit within the stratum",
        "replicate_method": "How the replicate weights were made",
        "person": "Identifier of a panel member",
        "kind": "Kind of file",
        "file_name": "Name of the file",
        "sha256": "SHA-256 of the file as delivered",
        "source": "Publisher or origin",
        "mapping": "The mapping used, as TOML, with any `--set` values",
        "notes": "How the file was understood, and what was left out",
        "warnings": "Those of the notes that call for a check; empty if none",
        "action": "`load`, `revert`, `settings` or `compute`",
        "software": "The version of evsi-registry that made the change",
        "detail": "What was done, or what the mail server answered",
        "setting": "Key of a setting",
        "chosen": "Its value, as JSON",
        "release": "Name of a release",
        "schedule": "Name of a schedule",
        "cron": "Cron expression",
        "timezone": "IANA time zone",
        "language": "`en` or `fr`",
        "subject": "Subject line; empty for the report's title",
        "attachments": "Comma-separated formats to attach",
        "recipient": "Mail address",
        "period": "Local date and time of the run that the mail belongs to",
        "status": "`pending`, `sent`, `failed`, `skipped` or `superseded`",
        "message_id": "Message-ID, the same at every attempt",
        "content": "Hash of the figures sent",
        "reason": "Why mail is held",
    },
    WHOLE: {
        "year": "Calendar year; the last of a pooled period",
        "year_from": "First year of the period",
        "first_year": "First year in which it holds; NULL if it always did",
        "last_year": "Last year in which it holds; NULL if it still does",
        "spell": "Number of a member's row within its grouping",
        "age": "Exact age, or first age of a band",
        "age_to": "Last completed age of the band; NULL if it is open",
        "rank": "Place on the scale; 1 is the most deprived",
        "event_year": "Calendar year of the interview or death, if known",
        "respondent": "Row number within the slice",
        "replicate": "Number of a set of replicate weights, from 1",
        "stratum_clusters": "Clusters of the stratum in the whole file",
        "load_id": "Number of the load",
        "slice_id": "Number of a slice's rows, shared by the loads that repeat them; 0 for none",
        "stored_by": "The load that first brought the slice's rows; 0 if it has none",
        "row_count": "Rows in the load",
        "revision": "Number of a change to the registry",
        "reverted_in": "The revision that reverted the load",
        "from_revision": "The revision that wrote the row",
        "to_revision": "The revision that superseded the row; NULL while it is current",
        "version": "Version of the method",
        "decimals": "Decimals of its public figures, while `disclosure.decimals` is 2",
        "attempts": "Attempts made",
        "part": "Number of a polygon within the region's boundary",
        "ring": "1 for a polygon's outline; further rings are its holes",
        "vertex": "Number of a point along its ring, whose last point repeats the first",
    },
    BIG: {
        "digest": "Hash of the slice's content",
        "fingerprint": "Hash of the inputs, settings and method version",
    },
    REAL: {
        "population": "People, or person-years",
        "previous_territory": "The 1 January stock on the year before's territory, if it changed",
        "deaths": "Deaths; NULL if missing or suppressed",
        "days": "Hospital days",
        "longitude": "Degrees east (WGS 84)",
        "latitude": "Degrees north (WGS 84)",
        "survivors": "Survivors at the start of the band",
        "person_years": "Years lived in the band by the table's cohort",
        "prevalence": "Proportion in the state",
        "n": "Sample size",
        "se": "Standard error",
        "institution_share": "Proportion living in institutions",
        "weight": "Sampling weight; the worth of a year in a state; the size of a standard's band",
        "replicate_scale": "What a replicate's squared deviation is multiplied by, in a variance",
        "event_age": "Age at the interview or death, if known",
        "total": "Sum of the slice's counts",
        "share": "The sum of the parts, over their loaded total",
        "value": "The figure; NULL if `flags` gives a reason",
        "ci_low": "Lower bound of the 95% interval",
        "ci_high": "Upper bound of the 95% interval",
        "people": "Deaths or respondents behind the figure, for disclosure control",
        "exposure": "Person-years at risk",
        "death_rate": "Deaths per person-year",
        "death_probability": "Probability of dying in the band",
        "life_expectancy": "Years still to be lived at the start of the band",
    },
    YES_NO: {
        "declared": "False for a code that was only met in a data file",
        "unspecified": "Whether the cause is ill-defined, to be shared out",
        "whole": "Whether its children make it up; NULL leaves that to the counts",
        "reversible": "Whether people recover from the disability",
        "complete": "Whether the file listed every cause",
        "computed": "Whether all results were up to date after it",
        "only_if_changed": "Skip a run whose figures are those last sent",
        "release_only": "Report the latest release, not the current figures",
    },
    TIME: {
        "made_at": "When (UTC)",
        "loaded_at": "When it was loaded (UTC)",
        "reverted_at": "When it was reverted (UTC); NULL if it stands",
        "valid_from": "When the figure was computed (UTC)",
        "valid_to": "When it was superseded (UTC); NULL while it is current",
        "covered_until": "Runs up to this time have been queued (UTC)",
        "next_attempt": "Not to be tried again before (UTC)",
        "sent_at": "When the server accepted it (UTC)",
        "told_at": "When the operator was told (UTC)",
        "lifted_at": "When the hold was lifted (UTC)",
    },
}

COLUMNS = {
    name: Column(type_, meaning)
    for type_, meanings in _BY_TYPE.items()
    for name, meaning in meanings.items()
}
