"""Ages and states that may be a questionnaire's codes for no answer."""

import re

import pandas as pd
import scipy

from registry.domain.errors import counted
from registry.intake.parsing.text import words
from registry.intake.table import Table

_AGE_CODES = (0, 77, 88, 96, 97, 98, 99)
_UNHEARD_OF = 111  # no survey meets anyone this old
_STATE_CODE = re.compile(r"[6-9]|77+|88+|9+[5-9]")
_NO_ANSWER = re.compile(
    r"dk|dna|n a|nr|not (applicable|asked|ascertained|answered|sure)|inapplicable|skip\w*"
    r"|niu|not in universe|prefer not.*|don ?t know.*|sans objet|non concernee?"
    r"|ne (sait|veut) pas.*"
)


def warn_of_ages(table: Table, ages: pd.Series) -> None:
    """`ages` are the single ones. A code shows as a heap that its neighbours do not explain."""
    counts = ages.dropna().astype(int).value_counts()
    for age, count in sorted(counts.items()):
        near = [each for each in range(age - 5, age + 6) if each != age and each >= 0]
        beside = counts.reindex(near, fill_value=0)
        usual = max(beside[beside.index < age].mean() if age else 0, beside.mean(), 0.1)
        heap = count >= 3 * usual and scipy.special.pdtrc(count - 1, usual) < 1e-3
        if age >= _UNHEARD_OF or (age in _AGE_CODES and heap and len(counts) > 10):
            top = (
                f'; if "{age} or over", --recode age:{age}={age}+' if 90 < age < _UNHEARD_OF else ""
            )
            table.warn(
                f"age {age} is given for {counted(count, 'respondent')}, and may be a code. "
                f'If it means "unknown", give --recode age:{age}=unknown{top}.'
            )


def warn_of_states(table: Table) -> None:
    """Any state that is let through counts as disability. On a scale, 7 follows a 6 and is none."""
    states = table.distinct("state")
    chosen = {new for codes in table.mapping.recode.values() for new in codes.values()}
    scale = 0
    for number in sorted(int(state) for state in states if state.isdecimal()):
        scale = number if number <= max(scale + 1, 5) else scale
    for state in (state for state in states if state not in chosen):
        is_code = _STATE_CODE.fullmatch(state) and int(state) > scale
        is_statas = re.fullmatch(r"\.[a-zA-Z]", state)
        if is_code or is_statas or _NO_ANSWER.fullmatch(words(state)):
            count = counted(int((table.rows.state == state).sum()), "row")
            table.warn(
                f'the state "{state}" ({count}) counts as disability. '
                f'If it means no answer, give --recode "state:{state}=unknown".'
            )
