"""What every command shows while it runs, and when it cannot."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer
from rich.console import Console

from bridge.collector import collector_paused
from solvers.model.errors import InputError


def own_fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "The memory ran out. Close other programs, use fewer --jobs, or design the model in parts."
    return (
        f"bridge itself failed ({type(error).__name__}: {error}). Please report it with the input; "
        "the same call from Python shows where."
    )


@contextmanager
def reporting() -> Iterator[Console]:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks φ and Persian names
            stream.reconfigure(
                encoding=None if stream.isatty() or "PYTHONIOENCODING" in os.environ else "utf-8", errors="replace"
            )
    atexit.register(gc.freeze)  # or Python searches the whole model for cycles as it exits
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = max(console.width, 120)
    try:
        with collector_paused():
            yield console
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        raise typer.Exit(2) from None
    except (typer.Exit, BrokenPipeError):
        raise
    except Exception as error:  # Python's own status, 1, would read as "designed, and something fails"
        typer.echo(f"Error: {own_fault(error)}", err=True)
        raise typer.Exit(2) from None


@contextmanager
def progress_bar(in_logs: bool = False) -> Iterator[Callable[[str, float], None]]:
    """A bar in a terminal. With `in_logs`, a line for each tenth where there is no terminal."""
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    console, said = Console(stderr=True), set()
    columns = ("{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=1.0)

        def update(stage: str, done: float) -> None:
            bar.update(task, description=stage, completed=min(done, 0.99))
            if in_logs and not console.is_terminal:
                for tenth in range(int(done * 10) + 1):  # a run that ends early skips some
                    if (line := f"{stage}: {tenth * 10} %") not in said:
                        said.add(line)
                        typer.echo(line, err=True)

        yield update
