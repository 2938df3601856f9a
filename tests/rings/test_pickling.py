import pickle
import subprocess
import sys
from random import Random

import pytest

from tests import catalogue


def elements(ring):
    random = Random(1)
    a, b = catalogue.nonzero(ring, random), ring.random_element(random)
    return ring, a, b, a * b


@pytest.mark.parametrize("name", catalogue.RINGS)
def test_copies_mix_with_their_originals(name):
    ring, a, b, product = elements(catalogue.ring(name))
    ring_again, a_again, b_again = pickle.loads(pickle.dumps((ring, a, b)))
    assert (ring_again, str(ring_again)) == (ring, str(ring))
    assert a_again * b == a * b_again == product
    assert ring.text(a_again) == ring_again.text(a)


def test_in_a_process_that_has_never_seen_the_rings():
    cases = [elements(catalogue.ring(name)) for name in catalogue.RINGS]
    program = (
        "import pickle, sys\n"
        "cases = pickle.load(sys.stdin.buffer)\n"
        "pickle.dump([(ring.text(a), a * b + ring.one) for ring, a, b, _ in cases], sys.stdout.buffer)"
    )
    done = subprocess.run([sys.executable, "-c", program], input=pickle.dumps(cases), capture_output=True, timeout=120)
    assert not done.stderr
    assert pickle.loads(done.stdout) == [(ring.text(a), product + ring.one) for ring, a, _, product in cases]
