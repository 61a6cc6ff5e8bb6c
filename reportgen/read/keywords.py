"""The words of column A and of header rows, in every language."""

import re
import unicodedata
from functools import lru_cache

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
}
PROBLEM_ROWS = {
    "Problem": "Příklad Úloha Príklad Příklady Úlohy",
    "Text": "Zadání Zadanie Texty",
    "Figure": "Obrázek Obrázok Obr. Obrázky Fig.",
    "Given": "Dáno Dané Zadáno Zadané",
    "Find": "Určete Určte Hledáno Hledané Hľadané Vypočtěte Vypočítejte Vypočítajte",
    "Step": "Krok Kroky",
    "Equation": "Rovnice Rovnica",
    "Require": "Podmínka Podmienka Podmínky Podmienky",
    "Note": "Poznámka Poznámky",
    "Type": "Typ Typy",
    "Plot": "Graf Grafy",
    "Mesh": "Záběr Záber Záběry Meshes",
    "Fixed": "Pevný Pevné",
    "Lock": "Spojení Spojenie Spojenia",
    "Coaxial": "Souosé Súosové",
    "Method": "Metoda Metóda Metody",
}
# Within a column's spellings, the earlier one wins if a roster has both.
ROSTER_HEADINGS = {
    "id": "ID, ID number, Student ID, Student number, Student no, Matriculation number, ID číslo, "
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
_LONGEST = 60


def folded(text: str) -> str:
    """Without case, accents, or a closing colon."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c)).strip().rstrip(":. ")


@lru_cache(maxsize=4096)
def squeezed(heading: str) -> str:
    """Folded, and without spaces or punctuation."""
    return re.sub(r"[\W_]", "", folded(heading[:_LONGEST]))


SPELLINGS = {
    spelling: name
    for name, others in (SETTINGS | PROBLEM_ROWS).items()
    for spelling in (name, *others.split())
}
_KEYWORDS = {folded(spelling): name for spelling, name in SPELLINGS.items()} | {
    folded(f"{name}s"): name for name in SETTINGS | PROBLEM_ROWS
}
_IN_TABLES = {squeezed(word) + ending for word in _TABLE_HEADINGS.split(",") for ending in ("", "s")}
_IN_ROSTERS = {squeezed(word) for words in ROSTER_HEADINGS.values() for word in words.split(",")}


@lru_cache(maxsize=4096)
def keyword(text: str) -> str | None:
    return _KEYWORDS.get(folded(text)) if len(text) < _LONGEST else None


def is_table_heading(text: str) -> bool:
    return squeezed(text) in _IN_TABLES


def is_heading(text: str) -> bool:
    return is_table_heading(text) or squeezed(text) in _IN_ROSTERS


def is_roster(sheet_name: str) -> bool:
    return folded(sheet_name) in ("students", "studenti")


def is_left_alone(sheet_name: str) -> bool:
    return sheet_name.startswith("#") or folded(sheet_name) in ("help", "napoveda", "pomocnik", "navod")
