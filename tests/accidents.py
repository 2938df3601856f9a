"""Inputs that end badly inside FLINT, and ways to watch the processes of a front end."""

import resource
import sys
import time
from pathlib import Path

import psutil

ORE = str(Path(sys.executable).with_name("ore"))

ENDLESS = "det(random_matrix(120, 120)*3^60000 + eye(120))"  # minutes in one call, which sees no signal
# No limit foresees this one.
GREEDY = "use ZZ[x]\nlet f = 7^20000*x + 1\nlet g = x^1000000 + x + 1\nprint degree(det([f, g; f + g, f]))"


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def eventually(condition, what=lambda: ""):
    """The patience is against hanging on a busy machine, and measures nothing."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, what()
        time.sleep(0.02)


def descendants(process_id):
    return psutil.Process(process_id).children(recursive=True)


def have_ended(processes):
    def has_ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(has_ended, processes))
