"""Run validation/check_flash.py, which the manual of release 0.1 knew by this name."""

import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).parents[1] / "validation")
    runpy.run_path(str(Path(sys.path[0], "check_flash.py")), run_name="__main__")
