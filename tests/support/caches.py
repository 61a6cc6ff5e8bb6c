"""For a test that must see work done afresh."""

import sys

_STAGES = ("reportgen.maths.printers", "reportgen.maths.numbers", "reportgen.report", "reportgen.drawing")


def forget():
    """Empties the caches of all that lays out, draws and prints."""
    for name, module in list(sys.modules.items()):
        for function in vars(module).values() if name.startswith(_STAGES) else ():
            if hasattr(function, "cache_clear") and function.__module__ == name:
                function.cache_clear()
