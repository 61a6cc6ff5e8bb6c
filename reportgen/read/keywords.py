"""The words of column A, in every language."""

import unicodedata

SETTINGS = {
    "Title": "Název Názov Titul",
    "Course": "Předmět Predmet Kurz",
    "Author": "Autor",
    "Date": "Datum",
    "Language": "Jazyk",
    "Digits": "Číslice Cifry",
    "Paper": "Papír Papier",
    "Seed": "Semínko Semienko",
    "Tolerance": "Tolerancia",
}
PROBLEM_ROWS = {
    "Problem": "Příklad Úloha",
    "Text": "Zadání Zadanie",
    "Figure": "Obrázek Obrázok Obr.",
    "Given": "Dáno Dané",
    "Find": "Určete Určte Hledáno Hledané Hľadané",
    "Step": "Krok",
    "Equation": "Rovnice Rovnica",
    "Require": "Podmínka Podmienka",
    "Note": "Poznámka",
    "Type": "Typ",
    "Plot": "Graf",
    "Mesh": "Záběr",
    "Fixed": "Pevný Pevné",
    "Lock": "Spojení Spojenie",
    "Coaxial": "Souosé Súosové",
    "Method": "Metoda",
}


def folded(text: str) -> str:
    """Without case, accents, or a closing colon."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c)).strip().rstrip(":. ")


_KEYWORDS = {
    folded(spelling): name
    for name, others in (SETTINGS | PROBLEM_ROWS).items()
    for spelling in (name, name + "s", *others.split())
}


def keyword(text: str) -> str | None:
    return _KEYWORDS.get(folded(text))


def is_roster(sheet_name: str) -> bool:
    return folded(sheet_name) in ("students", "studenti")
