"""Values and derivatives by mpmath, on principal branches, at points that the language's assumptions allow."""

import re
from random import Random

import mpmath

from orelang.rings.function_names import FAMILIES


def numeric(text, seed, derivatives=0):
    """Source text at a random point: variables are positive, and the unknown functions x and y take either sign."""
    random = Random(seed)
    t, s = (mpmath.mpf(random.uniform(0.1, 3)) for _ in "ts")
    curves = {function: [random.uniform(-3, 3) for _ in range(6)] for function in "xy"}
    source = re.sub(r"\b\d+", r"mpf(\g<0>)", text).replace("^", "**")
    source = re.sub(r"\b([xy])\b('*)", lambda match: f"curve('{match[1]}', {len(match[2])})", source)
    names = {name: getattr(mpmath, name, abs) for name in FAMILIES} | {"mpf": mpmath.mpf, "i": mpmath.j, "s": s}

    def at(time):
        def curve(function, order):
            return sum(c * (time - t) ** k / mpmath.factorial(k) for k, c in enumerate(curves[function][order:]))

        return eval(source, {**names, "t": time, "curve": curve})

    with mpmath.workdps(40):
        return complex(mpmath.diff(at, t, derivatives) if derivatives else at(t))


def agree(first, second):
    return abs(first - second) <= 1e-12 * (1 + abs(first))
