"""How fast this machine samples."""

import json
import operator
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _core
from ._arguments import Path, precision_of, run_of
from ._load import load
from ._surface import Surface


def benchmark(
    input: Surface | Path | ArrayLike | None = None,
    *,
    filter: str = "",
    all: bool = False,
    scaling: bool = False,
    shrink: int = 1,
    plot: Path | None = None,
    against: Path | None = None,
    dtype: DTypeLike = np.float32,
    device: str = "auto",
    threads: int | None = None,
) -> list[dict[str, Any]]:
    """Times the cases of `taut bench`, and gives the list that its `--json` prints: a dict for each case.

    Args:
        input: A surface, a file or a grid of heights, to time in place of the usual cases.
        filter: Only the cases whose name contains this.
        all: Adds every scheme, field and precision, which takes minutes; of an input, every field.
        scaling: Times a few cases, or those of `filter`, on 1, 2, 4, ... threads and at six sizes.
        shrink: Divides each side of every case, for a quick trial.
        plot: Draws the rates into this .svg.
        against: An earlier result, saved as JSON. Its rates become "earlier_samples_per_second", and a
            `taut.Note` says where its conditions differed.
        dtype: Of the samples.
        device: With "auto", the CPU and every GPU are timed.
        threads: The most CPU threads; by default all.
    """
    if operator.index(shrink) < 1:
        raise ValueError(f"shrink must be 1 or more, not {shrink}")
    name: Path = "input"
    if isinstance(input, str | os.PathLike):
        name, input = input, load(input)
    elif input is not None and not isinstance(input, Surface):
        input = Surface(input, threads=threads)
    text = _core.benchmark(
        None if input is None else input._native,
        name,
        filter,
        shrink,
        bool(all),
        bool(scaling),
        plot or "",
        against or "",
        precision_of(dtype) == np.float64,
        run_of(device, threads),
    )
    cases: list[dict[str, Any]] = json.loads(text)
    return cases
