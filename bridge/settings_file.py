"""Finds and reads a settings file, and puts its faults into plain words."""

import os
import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from mappers.text import decode, read_bytes
from solvers.model.errors import InputError

Table = TypeVar("Table", bound=BaseModel)


def default_settings_file(model: Path) -> Path | None:
    """A designed file falls back on the settings of the model that it came from."""
    stem = model.stem
    while not (found := model.with_name(f"{stem}.toml")).is_file():
        if not stem.endswith(".designed"):
            return None
        stem = stem.removesuffix(".designed")
    return found


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    text = decode(read_bytes(Path(path)))[0].rstrip("\x1a")
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " "))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path} is not valid TOML: {error}. Text and quantities need straight quotes, as in fy = "345 MPa".'
        ) from None


def validated(table: type[Table], given: dict[str, Any], where: str) -> Table:
    try:
        return table.model_validate(given)
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            place = ".".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"])
            faults.append(f"{where}{f', {place}' if place else ''}: {fault['msg'].removeprefix('Value error, ')}")
        raise InputError("\n".join(faults)) from None
