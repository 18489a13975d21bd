"""From LLVM's assembly language to a function in memory."""

import ctypes
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

import llvmlite.binding as llvm

from lfas.kernels.cache import processor

# Held while deriving or compiling: neither LLVM's context nor the graph is safe for threads.
compiling = threading.RLock()
_NO_BYTES = ctypes.c_char * 0  # fits into any array, even an empty one


def _machine(effort: int) -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = processor()
    target = llvm.Target.from_default_triple()
    return target.create_target_machine(cpu, features, opt=effort, jit=True)


_shared_machine = cache(_machine)


def assemble(text: str, passes: Sequence[str] = (), effort: int = 1) -> bytes:
    """Return a module's object code, after the optimisation passes of these names."""
    machine, module = _shared_machine(effort), llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    manager = llvm.create_new_module_pass_manager()
    for name in passes:
        getattr(manager, f"add_{name}_pass")()
    manager.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    return machine.emit_object(module)


def load(object_code: bytes) -> Any:
    """Return an execution engine that holds the code. Its functions last as long as it does."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine(0))
    engine.add_object_file(llvm.ObjectFileRef.from_data(object_code))
    engine.finalize_object()
    return engine


def address_of(array: Any) -> int:
    """Where a writable, contiguous array starts. Its `ctypes` tells that too, but more slowly."""
    return ctypes.addressof(_NO_BYTES.from_buffer(array))
