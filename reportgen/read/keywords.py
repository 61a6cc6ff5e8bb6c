"""The words of column A and of header rows, in every language."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from reportgen.model.problem import DescriptionRow
from reportgen.read.grid import Row

SETTINGS = {
    "Title": "Název Názov Titul",
    "Course": "Předmět Predmet Kurz",
    "Author": "Autor Autoři Autori",
    "Date": "Datum Dátum",
    "Language": "Jazyk",
    "Digits": "Číslice Cifry",
    "Paper": "Papír Papier",
    "Seed": "Semínko Semienko",
    "Tolerance": "Tolerancia",
    "Due": "Termín",
    "Instructions": "Pokyny",
}
# A stored workbook may have these as titles above its table, so they make no table, and no error there.
NOTICES = ("Due", "Instructions")
_PROBLEM_ROWS = {
    "Problem": "Příklad Úloha Príklad Příklady Úlohy",
    "Text": "Zadání Zadanie Texty",
    "Figure": "Obrázek Obrázok Obr. Obrázky Fig.",
    "Given": "Dáno Dané Zadáno Zadané",
    "Table": "Tabulka Tabuľka Tabulky Tabuľky",
    "Find": "Určete Určte Hledáno Hledané Hľadané Vypočtěte Vypočítejte Vypočítajte",
    "Part": "Část Části Časť Podúloha",
    "Step": "Krok Kroky",
    "Equation": "Rovnice Rovnica",
    "Empirical": "Empirický Empirická Empirické",
    "Require": "Podmínka Podmienka Podmínky Podmienky",
    "Verify": "Ověřte Ověření Overte Overenie Posuďte Posúďte Zkontrolujte Skontrolujte",
    "Note": "Poznámka Poznámky",
    "Plot": "Graf Grafy",
    "Complex": "Komplexní Komplexné",
}
# Within a column's spellings, the earlier one wins if a roster has both.
ROSTER_HEADINGS = {
    "id": "ID, ID number, Student ID, Student number, Student no, Matriculation number, ID číslo, "
    "Číslo ID, "
    "Identifikační číslo, Identifikačné číslo, Osobní číslo, Osobné číslo, Číslo studenta, Číslo študenta, "
    "ID studenta, ID študenta, UČO",
    "name": "Full name, Student name, Celý název, Celé jméno, Celé meno, Jméno a příjmení, "
    "Meno a priezvisko, Příjmení a jméno, Priezvisko a meno, Student, Name, Jméno, Meno",
    "first": "First name, Given name, Forename, Křestní jméno, Krstné meno, Name, Jméno, Meno",
    "last": "Last name, Surname, Family name, Příjmení, Priezvisko",
    "email": "Email address, Email, E-mailová adresa",
    "login": "SIS Login ID, Username, Login, Uživatelské jméno, Používateľské meno, Prihlasovacie meno",
    "sis_id": "SIS User ID",
    "participant": "Identifier, Identifikátor",
    "group": "Section, Group, Groups, Skupina, Skupiny",
}
_TABLE_HEADINGS = (
    "keyword, symbol, variable, quantity, name, value, unit, description, meaning, comment, note, answer, "
    "own answer, your answer, result, points, tolerance, id, title, equation, formula, "
    "klíčové slovo, kľúčové slovo, značka, označení, označenie, veličina, proměnná, premenná, název, názov, "
    "hodnota, jednotka, jednotky, popis, opis, význam, poznámka, odpověď, odpoveď, výsledek, výsledok, "
    "body, tolerancia, rovnice, rovnica, vzorec"
)
_AS_TYPED = ("astyped", "bezezmeny", "bezzmeny")
_LONGEST = 60
# These count anywhere. Any other keyword counts only in column A inside a problem, where an unknown word
# was always an error. So it cannot change what a stored workbook means. Never add to this set.
_ANYWHERE = {
    *(SETTINGS.keys() - NOTICES),
    *("Problem", "Text", "Figure", "Given", "Find", "Step", "Equation", "Require", "Note", "Plot"),
    *("Type", "Mesh", "Fixed", "Lock", "Coaxial", "Method"),
}


def folded(text: str) -> str:
    """The text without case, accents, or a closing colon."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c)).strip().rstrip(":. ")


@lru_cache(maxsize=4096)
def squeezed(heading: str) -> str:
    """The heading folded, and without spaces or punctuation."""
    return re.sub(r"[\W_]", "", folded(heading[:_LONGEST]))


_IN_TABLES = {squeezed(word) + ending for word in _TABLE_HEADINGS.split(",") for ending in ("", "s")}
_IN_ROSTERS = {squeezed(word) for words in ROSTER_HEADINGS.values() for word in words.split(",")}


class Context(NamedTuple):
    """What the reader of a describer's row may know of the problem around it."""

    digits: Callable[[str], str]  # settles the decimal marks in a cell's text
    givens: Collection[str]
    earlier: Sequence[DescriptionRow]


class Keyword(NamedTuple):
    """A kind of row that a describer brings. `read` raises an `InputError` for a row that makes no sense."""

    spellings: str  # in Czech and Slovak, parted by spaces
    read: Callable[[Row, Context], DescriptionRow]
    brings_symbols: bool = True  # false if it only qualifies other rows
    functions: tuple[str, ...] = ()  # that its describer defines, so that the user's `M(0)` is no product


class Keywords:
    """The reader's own words for column A, and those that it is handed."""

    def __init__(self, described: Mapping[str, Keyword]) -> None:
        self.described = described
        self.problem_rows = _PROBLEM_ROWS | {name: kind.spellings for name, kind in described.items()}
        everything = SETTINGS | self.problem_rows
        self.spellings = {
            spelling: name for name, others in everything.items() for spelling in (name, *others.split())
        }
        self._names = {_folded_word(spelling): name for spelling, name in self.spellings.items()}
        self._names |= {_folded_word(f"{name}s"): name for name in everything}

    def name_of(self, text: str, *, in_problem: bool = False) -> str | None:
        """The English keyword that the text spells, if any."""
        name = self._names.get(_folded_word(text)) if len(text) < _LONGEST else None
        return name if in_problem or name in _ANYWHERE else None

    def spellings_for(self, *, in_problem: bool) -> list[str]:
        """The words that a slip there may have meant."""
        return [spelling for spelling in self.spellings if self.name_of(spelling, in_problem=in_problem)]


_folded_word = lru_cache(maxsize=4096)(folded)
OWN_KEYWORDS = Keywords({})


def is_table_heading(text: str) -> bool:
    return squeezed(text) in _IN_TABLES


def is_heading(text: str) -> bool:
    return is_table_heading(text) or squeezed(text) in _IN_ROSTERS


def says_as_typed(text: str) -> bool:
    return squeezed(text) in _AS_TYPED


def is_roster(sheet_name: str) -> bool:
    return folded(sheet_name) in ("students", "studenti")


def is_left_alone(sheet_name: str) -> bool:
    """Whether the sheet is a comment or the help, and so is never read."""
    return sheet_name.startswith("#") or folded(sheet_name) in ("help", "napoveda", "pomocnik", "navod")
