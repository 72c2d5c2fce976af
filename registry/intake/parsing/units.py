"""The signs of a unit in a header or a caption, as patterns for folded text."""

import re

from registry.intake.parsing import lexicon
from registry.intake.parsing.text import fold

_RATES, _THOUSANDS = lexicon.any_of("figures.rate"), lexicon.any_of("figures.thousands")
PERCENT = "%|percent|pourcent|prozent|procent|porcent"
PER_MANY = r"‰|\b(pour|per|por|je|pro|p\.) ?(mille|mil|thousand|10{0,2}[ ,.]?000)\b"
RATE = rf"{PERCENT}|{PER_MANY}|(?<![a-z])({_RATES})(?![a-z])"
SCALED = (
    rf"\b({_THOUSANDS}|1?000s|[ei]n millions)|\(millions|^(thousand|millions?|ths)\b"
    r"|['(]000\b|\b(x|in) ?1[ ,.]?000\b|\(1[ ,.]?000\)"
    r"|\(1[ ,.]?000[^\W\d]|千人|천 ?명|(^|\(|: |\bin )(1[ ,.]?000 [a-z]{3}|thousand\b)"
)
_PLAIN = (
    "years?|ans|annees?|persons|people|personnes|habitants|number|nombre|nb|n|count|effectifs?"
    "|deaths|deces|days|jours|journees|proportion|code|percentage|pourcentage|-+"
)
_UNIT = re.compile(rf"(en |in )?({_PLAIN}|{PERCENT})|[(\[]\D+[)\]]")


def is_unit(text: str) -> bool:
    """Whether a cell is a unit and no more: `years`, `(en milliers)`, `%`, or a dash for none."""
    folded = fold(text)
    return bool(_UNIT.fullmatch(folded) or re.search(f"{SCALED}|{PER_MANY}", folded))
