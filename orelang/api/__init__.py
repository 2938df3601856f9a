"""The Python interface. Users reach it as `orelang.Kernel` and so on."""

from orelang.api.errors import Diagnostic, OreError
from orelang.api.kernel import Kernel
from orelang.api.results import Absent, Value

__all__ = ["Absent", "Diagnostic", "Kernel", "OreError", "Value"]

for name in __all__:
    globals()[name].__module__ = "orelang"  # for tracebacks, `help` and pickles
