"""The command for many projects."""

from collections import Counter
from pathlib import Path
from typing import Any

import click

import lagnet
from lagnet.cli import flags
from lagnet.cli.flags import FILE
from lagnet.report.progress import batch_progress


@click.command()
@click.argument("paths", metavar="PATH...", type=FILE, nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    "table",
    type=FILE,
    required=True,
    metavar="FILE.csv",
    help="One row for each file. Files that have a row are skipped.",
)
@flags.add(flags.SEARCHING)
@click.option("--workers", default=1, help="Threads for each project.")
@click.option("--jobs", type=int, show_default="as the cores allow", help="Projects at once.")
@click.option("--cluster", metavar="ADDRESS", help="Run on this Dask scheduler.")
@click.option("--schedules", type=FILE, metavar="FOLDER", help="Keep each result there, as JSON.")
@flags.add(flags.READING)
def batch(paths: tuple[Path, ...], table: Path, **options: Any) -> None:
    """Solve many files and folders. Run it again to resume."""
    how_to_read = flags.take(options, flags.READING)
    fresh = 0
    with batch_progress() as show:

        def on_row(row: lagnet.BatchRow, done: int, total: int) -> None:
            nonlocal fresh
            fresh += 1
            show(f"{row.file}: {row.status}", done, total)

        rows = lagnet.solve_batch(
            paths,
            table,
            read_options=how_to_read,
            on_row=on_row,
            **options,
        )
    if kept := len(rows) - fresh:
        note = f"Rows kept from an earlier run: {kept:,}. Delete a row to solve its file again."
        click.echo(note, err=True)
    counts = Counter(row.status for row in rows).most_common()
    click.echo(
        f"{len(rows):,} rows in {table}: " + ", ".join(f"{n:,} {x}" for x, n in counts) + "."
    )
