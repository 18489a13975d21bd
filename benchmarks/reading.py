"""Processor time and memory for reading measurements: the published ones, and long tables."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

MEASURED = Path(__file__).parents[2] / "shared" / "measured"
REPEATS = 3

# Each reading gets a new process, so that nothing is cached and the peak of memory is its own.
READ = """
import resource, sys, time
from lfas.data import read_data
start = time.process_time()
points = read_data(sys.argv[1]).sizes["point"]
seconds = time.process_time() - start
unit = 1 if sys.platform == "darwin" else 1024
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
print(seconds, peak, points)
"""


def report(name: str, path: Path) -> None:
    command = [sys.executable, "-c", READ, str(path)]
    runs = [subprocess.check_output(command).split() for _ in range(REPEATS)]
    seconds, peak, points = np.median(np.array(runs, dtype=float), axis=0)
    print(f"{name}: {points:,.0f} points in {seconds:.2f} s, {peak / 1e6:.0f} MB in all")


def write_table(path: Path, rows: int, header: str, delimiter: str, decimal: str) -> None:
    rng = np.random.default_rng(0)
    line = delimiter.join(["{:.2f}", "{:.3f}", "{:.4f}", "{:.4f}\n"])
    with path.open("w", encoding="utf-8") as file:
        file.write(f"# components: ethanol, heptane\n{header}\n")
        for _ in range(rows // 10_000):
            values = rng.uniform([300, 10, 0.01, 0.01], [350, 100, 0.99, 0.99], (10_000, 4))
            file.write("".join(line.format(*row) for row in values.tolist()).replace(".", decimal))


def main() -> None:
    if MEASURED.is_dir():
        report("Reading the published measurements", MEASURED / "alkanol+alkane")
    else:
        print("The published measurements in ../shared/measured are absent.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.csv"
        for rows in (250_000, 500_000, 1_000_000):
            write_table(path, rows, "T/K,P/kPa,x1,y1", ",", ".")
            report("A CSV file", path)
        write_table(path, 1_000_000, "T [°F];p [psia];x2;y2", ";", ",")
        report("With decimal commas and other units", path)


if __name__ == "__main__":
    main()
