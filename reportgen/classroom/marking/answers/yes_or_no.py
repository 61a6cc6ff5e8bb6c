"""What a student's cell says to a `Verify` row."""

from reportgen.faults import refuse
from reportgen.read.keywords import folded

# A spreadsheet turns some of these words into its own true and false, or into 1 and 0.
_MEANINGS = dict.fromkeys(("yes", "y", "true", "ano", "a", "pravda", "plati", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "ne", "nie", "nepravda", "neplati", "0"), False
)


def verdict_in(text: str) -> bool:
    """The yes or no in the text, in any of our languages. Raises InputError if it is neither."""
    meaning = _MEANINGS.get(folded(text).rstrip("!"))
    if meaning is None:
        raise refuse("verify.not_yes_or_no", text=text[:80])
    return meaning
