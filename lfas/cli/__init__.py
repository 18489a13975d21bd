"""The `lfas` command. Its modules import NumPy and the rest only inside a running command."""

from lfas.cli.app import main

__all__ = ["main"]
