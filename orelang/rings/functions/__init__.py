"""Fields of functions, with their relations decided exactly. `model` says how they are held."""

from orelang.rings.functions.build import function_field, unknown_relations
from orelang.rings.functions.declarations import (
    FAMILIES,
    FOREIGN,
    Algebraic,
    Applied,
    Declaration,
    MissingFunction,
    Unknown,
    Variable,
    is_standard,
)
from orelang.rings.functions.field import FunctionField

__all__ = [
    "FAMILIES",
    "FOREIGN",
    "Algebraic",
    "Applied",
    "Declaration",
    "FunctionField",
    "MissingFunction",
    "Unknown",
    "Variable",
    "function_field",
    "is_standard",
    "unknown_relations",
]
