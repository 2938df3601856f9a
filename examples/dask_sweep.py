"""Maps one Ore script over many inputs on a Dask cluster.

The question: how many 3×3 matrices over GF(p) have a Moore-Penrose inverse? Over a finite field, not all do.

    python examples/dask_sweep.py [ADDRESS OF A SCHEDULER]
"""

import sys
from collections import Counter
from random import Random

from dask.distributed import Client, LocalCluster

import orelang

PRIMES = (2, 3, 5, 7)
SAMPLES = 25
SCRIPT = """
ring F = GF(p)
matrix A over F = entries
pinv(A)
"""


def solve(inputs):
    """Runs on a worker. Values are picklable, so they travel back as they are, and so does an `OreError`."""
    kernel = orelang.Kernel()
    for name, value in inputs.items():
        kernel[name] = value
    [inverse] = kernel.run(SCRIPT)
    return inverse


def sample_inputs():
    random = Random(0)
    return [
        {"p": p, "entries": [[random.randrange(p) for _ in range(3)] for _ in range(3)]}
        for p in PRIMES
        for _ in range(SAMPLES)
    ]


def report(inputs, inverses):
    # A zero matrix is false too, so ask for the type.
    found = Counter(each["p"] for each, G in zip(inputs, inverses, strict=True) if not isinstance(G, orelang.Absent))
    return "\n".join(f"GF({p}): {found[p]} of {SAMPLES} have a Moore-Penrose inverse" for p in PRIMES)


def sweep(scheduler):
    inputs = sample_inputs()
    with Client(scheduler) as client:
        print(report(inputs, client.gather(client.map(solve, inputs))))


def local_cluster():
    """One thread to a worker, since FLINT holds the interpreter's lock. It listens on this machine only."""
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Even with no dashboard the scheduler serves HTTP, by default on a fixed port that may be taken.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        sweep(sys.argv[1])
    else:
        with local_cluster() as cluster:
            sweep(cluster)
