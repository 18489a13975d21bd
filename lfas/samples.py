"""The sample measurements that the manual's examples read."""

from pathlib import Path

from lfas.errors import unknown

_HERE = Path(__file__).parent
# A wheel carries the folder inside the package; a checkout keeps it beside the manual.
SAMPLES = next(filter(Path.is_dir, [_HERE / "sample_files"]), _HERE.parent / "docs" / "samples")


def sample_path(name: str) -> Path:
    """Return the path of a sample file that ships with the package.

    Parameters
    ----------
    name : str
        "vle.csv", "heats.csv", "lab.xlsx", "pasted.txt" or "bare.csv". All are of
        ethanol + heptane, and synthetic: they are not measurements.

    Returns
    -------
    pathlib.Path
        The file, for `read_data`.

    Examples
    --------
    >>> lfas.sample_path("vle.csv").is_file()
    True
    """
    known = sorted(path.name for path in SAMPLES.iterdir())
    if name not in known:
        raise unknown("sample", name, known)
    return SAMPLES / name
