"""A row of a release's table of command lines, and what its check is given."""

import csv
import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from releases import run

TAUT = Path(os.environ["TAUT"]).resolve()


@dataclass(frozen=True)
class Output:
    """What a run printed."""

    out: str
    err: str

    @property
    def json(self) -> Any:
        return json.loads(self.out)

    def column(self, name: str) -> list[float]:
        return [float(row[name]) for row in csv.DictReader(self.out.splitlines())]


def taut(line: str, status: int = 0) -> Output:
    result = run(TAUT, *line.split(), status=status)
    return Output(result.stdout, result.stderr)


@dataclass(frozen=True)
class Invocation:
    line: str  #: Without the program's name. It runs in a copy of the release's inputs.
    check: Callable[[Output], object]  #: True if it had its effect.
    status: int = 0
    needs: str = ""  #: "gdal", "occt", "viewer", "gpu" or "no gpu".
