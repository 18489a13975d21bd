"""Run validation/check_flash.py, which the manual of release 0.1 knew by this name."""

import runpy
import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).parents[1] / "validation")
runpy.run_path(str(Path(__file__).parents[1] / "validation/check_flash.py"), run_name="__main__")
