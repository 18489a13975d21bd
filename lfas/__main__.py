"""`python -m lfas` is the `lfas` command."""

from lfas.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
