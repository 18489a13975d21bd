"""Run validation/check_fitting.py, which the manual of release 0.1 knew by this name."""

import runpy
from pathlib import Path

runpy.run_path(str(Path(__file__).parents[1] / "validation/check_fitting.py"), run_name="__main__")
