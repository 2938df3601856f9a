"""messages.txt holds scripts, each followed by what it shows word for word. ORE_SNAPSHOTS=update rewrites it."""

import os
from pathlib import Path

from tests.scripting import transcript

SNAPSHOTS = Path(__file__).with_name("messages.txt")


def test_messages():
    recorded = SNAPSHOTS.read_text(encoding="utf-8")
    scripts = [case.partition("---\n")[0] for case in recorded.split("===\n")]
    current = "===\n".join(f"{script}---\n{transcript(script)}\n" for script in scripts)
    if os.environ.get("ORE_SNAPSHOTS") == "update":
        SNAPSHOTS.write_text(current, encoding="utf-8")
    assert current == recorded
