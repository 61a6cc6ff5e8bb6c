"""Messages as short strings, to be stored now and put into words later, in any language."""

import json
from functools import lru_cache
from typing import Any

from reportgen.faults import Either, Message, say
from reportgen.wording.lookup import Wording, wording


def pack(message: Message | None, words: Wording) -> str:
    """The message as JSON. `words` write the numbers and the mathematics in it."""

    def form(value: object) -> object:
        if isinstance(value, Message):
            return {"say": value.key, "with": {name: form(part) for name, part in value.values.items()}}
        if isinstance(value, Either):
            return {"or": form(value.items)}
        if isinstance(value, tuple):
            return list(map(form, value))
        return value if isinstance(value, str) else words.plain(say("mark.text", text=value))

    return json.dumps(form(message), ensure_ascii=False) if message else ""


def _message(form: Any) -> Any:
    """The message, list or text that this stored JSON stands for."""
    if isinstance(form, list):
        return tuple(map(_message, form))
    if isinstance(form, str):
        return form
    if "or" in form:
        return Either(_message(form["or"]))
    return Message(form["say"], {name: _message(part) for name, part in form["with"].items()})


def unpack(packed: str) -> Message:
    message: Message = _message(json.loads(packed))
    return message


@lru_cache(maxsize=4096)
def in_words(packed: str, language: str) -> str:
    try:
        return wording(language).plain(unpack(packed)) if packed else ""
    except KeyError:  # stored by a version that had other messages
        return packed
