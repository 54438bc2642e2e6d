"""The `clawbook` command."""

from clawbook.cli.run import main

__all__ = ["main"]
