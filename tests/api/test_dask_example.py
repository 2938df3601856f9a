import runpy
import subprocess
import sys

import pytest

from tests.scripting import ROOT

EXAMPLE = ROOT / "examples/dask_sweep.py"


def test_a_cluster_finds_what_one_process_finds(tmp_path):
    pytest.importorskip("dask.distributed")
    done = subprocess.run([sys.executable, EXAMPLE], cwd=tmp_path, capture_output=True, text=True, timeout=240)
    assert done.returncode == 0, done.stderr
    example = runpy.run_path(str(EXAMPLE))
    inputs = example["sample_inputs"]()
    inverses = list(map(example["solve"], inputs))
    assert done.stdout.strip() == example["report"](inputs, inverses)
    assert {type(each).__name__ for each in inverses} == {"Value", "Absent"}
