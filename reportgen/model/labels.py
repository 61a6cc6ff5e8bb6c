"""How a part is named beside a symbol, wherever there is only plain text."""


def bare_label(label: str) -> str:
    """The a of `a)` or `(a)`."""
    return label.strip("().: ") or label


def in_part(label: str | None, text: str) -> str:
    """`(a) v`, or just `v` in a problem without parts."""
    return f"({bare_label(label)}) {text}" if label else text
