"""The command line: arguments in, results out."""

from lagnet.cli.commands import main

__all__ = ["main"]
