"""Run the tutorial's Python, and keep the pictures that it draws in docs/tutorial/."""

import contextlib
import re
import tempfile
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parents[1] / "docs"
page = (DOCS / "tutorial.md").read_text(encoding="utf-8")

with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    exec("".join(re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)), {})
    for name in re.findall(r"\]\(tutorial/(.+?)\)", page):
        with Image.open(name) as picture:  # drawn for print, at twice what a screen needs
            picture.convert("RGB").reduce(2).save(DOCS / "tutorial" / name, optimize=True)
