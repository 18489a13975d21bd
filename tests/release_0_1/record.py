"""Record release 0.1. It was run once, with commit b2a0968 installed, and never needs to be again.

python -m release_0_1.record     (in tests/)
"""

import json
import pickle
import warnings
from pathlib import Path

import numpy as np
from release_0_1 import offered, programs
from release_0_1.programs import STORED

import lfas

# Attributes that the manual of 0.1 did not offer.
INTERNAL = {"system", "potential", "as_table", "from_table", "own_shared", "quantities"}
INTERNAL |= {"known_molar_mass", "with_fit_record"}


def store():
    for name, make in programs.SAVED.items():
        make().save(STORED / name)
    programs.FLUIDS["refit"]().save(STORED / "fluid.toml")
    (STORED / "mixture.pickle").write_bytes(pickle.dumps(lfas.Mixture("propanol", "hexane")))
    data = lfas.read_data(*(STORED / name for name in ("vle.csv", "heats.csv", "lab.xlsx")))
    for name in ("all.csv", "all.tsv", "all.nc"):
        lfas.write_data(data, STORED / name)


def write(name, content):
    rows = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
    Path(__file__).with_name(name).write_text("{\n" + ",\n".join(rows) + "\n}\n")


if __name__ == "__main__":
    assert lfas.__version__ == "0.1.0"
    warnings.simplefilter("ignore", lfas.LfasWarning)
    store()
    objects = offered.objects() | {"fit": programs.fit("published")}
    members = {
        name: {key: value for key, value in offered.members(item).items() if key not in INTERNAL}
        for name, item in objects.items()
    }
    write("functions.json", offered.functions())
    write("members.json", members)
    write("commands.json", offered.commands())
    write(
        "numbers.json",
        {
            name: {key: np.asarray(value).tolist() for key, value in program().items()}
            for name, program in programs.PROGRAMS.items()
        },
    )
