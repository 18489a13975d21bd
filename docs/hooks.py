"""Make the README the site's first page, so that there is only one to keep true."""

from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]


def on_files(files, config):
    readme = (ROOT / "README.md").read_text(encoding="utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=readme))
    for name in ("LICENSE", "CITATION.cff"):
        files.append(File.generated(config, name, abs_src_path=str(ROOT / name)))
    return files


def on_page_markdown(markdown, **_):
    """A link to the folder of samples works in a checkout, but a site has no page for a folder."""
    return markdown.replace("](samples)", "](api/measurements.md#lfas.sample_path)")
