"""Loads CoolProp, at the first need, and keeps one state object for each fluid.

Nine tenths of its import go into the superancillaries of all its fluids. They cannot be done without: states
near the critical point, and those from h and s, then come out wrong. So it is imported without them, and
each fluid that is used is loaded again with its own.
"""

import atexit
import importlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.gc_settings import is_own_process
from reportgen.time_limit import uncounted

_WITHOUT_SUPERANCILLARIES = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
_states: dict[str, Any] = {}
_reloaded: set[str] = set()
atexit.register(_states.clear)  # or CoolProp's bindings report each as a leak


@cache
def _imports_in_part() -> bool:
    """Whether CoolProp may be imported without its superancillaries.

    Not in a user's own process, which may use other fluids. Nor on Windows, where CoolProp has a C runtime of
    its own, and would not see the variable go again.
    """
    return is_own_process() and os.name != "nt" and "CoolProp" not in sys.modules


@cache
def library() -> Any:
    """The CoolProp module, imported without its slowest data where that can be done."""
    with uncounted():
        if not _imports_in_part():
            return importlib.import_module("CoolProp.CoolProp")
        os.environ[_WITHOUT_SUPERANCILLARIES] = "1"
        try:
            with _silenced():
                module = importlib.import_module("CoolProp.CoolProp")
                module.get_global_param_string("fluids_list")  # loads them, if the import has not
        finally:
            del os.environ[_WITHOUT_SUPERANCILLARIES]
    module.set_config_bool(module.OVERWRITE_FLUIDS, True)
    return module


@contextmanager
def _silenced() -> Iterator[None]:
    """Discards standard output in the block: CoolProp announces the variable where `--json` prints."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nothing:
            os.dup2(nothing.fileno(), 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def state_of(fluid: str) -> Any:
    """CoolProp's `AbstractState` for a fluid of this exact name. It is changed in place."""
    if fluid not in _states:
        module = library()
        if _imports_in_part() and fluid not in _reloaded:
            module.add_fluids_as_JSON("HEOS", module.get_fluid_param_string(fluid, "JSON"))
            _reloaded.add(fluid)
        _states[fluid] = module.AbstractState("HEOS", fluid)
    return _states[fluid]


def discard_state(fluid: str) -> None:
    """Forgets the fluid's state. A failed look-up in CoolProp 7.0 leaves a phase imposed on it."""
    _states.pop(fluid, None)
