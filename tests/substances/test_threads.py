"""The chemicals package loads its tables on first use, which two threads must not do at once."""

import subprocess
import sys

PROGRAM = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
import lfas
from lfas.laboratory.activity.constants import constants_of
from lfas.laboratory.activity.equations import EQUATIONS

nothing = dict.fromkeys(["V", "r", "q"])
jobs = [
    lambda: lfas.Fluid("hexane").heat_capacity(400, 1e5),
    lambda: lfas.Fluid("styrene", "pr").Tc,
    lambda: lfas.Fluid("naphthalene", "pr").triple_point().T,
    lambda: constants_of(EQUATIONS["uniquac"], {"ethanol": None}, nothing),
    lambda: constants_of(EQUATIONS["wilson"], {"ethanol": None}, nothing),
]
sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(4) as pool:
    for job in jobs:
        start = threading.Barrier(4, timeout=600)
        found = list(pool.map(lambda _: (start.wait(), job())[1], range(4)))
        assert found == [job()] * 4, found
"""


def test_the_first_look_ups_may_come_from_several_threads():
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, check=False)
    assert run.returncode == 0, run.stderr.decode()
