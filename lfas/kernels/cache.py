"""A disk cache for machine code. It only saves time: any fault in it means compiling again."""

import contextlib
import hashlib
import os
import platform
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

import llvmlite.binding as llvm
import platformdirs

from lfas.errors import InputError
from lfas.files import atomic_path

_DIGEST_SIZE = hashlib.sha256().digest_size


def processor() -> tuple[str, str]:
    """The name and the instruction sets of this machine's processor."""
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm.get_host_cpu_name(), features


@cache
def _toolchain() -> bytes:
    """Everything beside the key that shapes the code, this subpackage's source included."""
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    machine = (sys.version, platform.machine(), processor(), llvm.llvm_version_info)
    return hashlib.sha256(b"".join([repr(machine).encode(), *sources])).digest()


def stamp(path: str) -> list[tuple[str, int, int]]:
    """The size and the time of change of a source file, or of all that a folder holds."""
    if not os.path.isdir(path):
        found = os.stat(path)
        return [(path, found.st_size, found.st_mtime_ns)]
    names = sorted(name for name in os.listdir(path) if name.endswith(".py") or "." not in name)
    paths = (os.path.join(path, name) for name in names if name != "__pycache__")
    return [entry for inner in paths for entry in stamp(inner)]


def cached(key: str, build: Callable[[], bytes]) -> bytes:
    """Return the bytes stored under `key`; build and store them if they are absent or damaged."""
    name = hashlib.sha256(_toolchain() + key.encode()).hexdigest()
    folder = Path(os.environ.get("LFAS_CACHE_DIR") or platformdirs.user_cache_dir("lfas"))

    def seal(content: bytes) -> bytes:
        return hashlib.sha256(name.encode() + content).digest()

    with contextlib.suppress(OSError):
        stored = (folder / name).read_bytes()
        if stored[:_DIGEST_SIZE] == seal(stored[_DIGEST_SIZE:]):
            return stored[_DIGEST_SIZE:]
    content = build()
    with contextlib.suppress(OSError, InputError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with atomic_path(folder / name) as scratch:
            scratch.write_bytes(seal(content) + content)
    return content
