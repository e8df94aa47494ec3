"""What a race is, and how it is timed."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from .agreement import Agreement
from .data import Array
from .native import Native

_MOST_TURNS = 15
_PAUSE = 0.005  # Seconds, in which the last runner's idle threads stop spinning.


@dataclass
class Conditions:
    """What every runner shares."""

    build: Path
    threads: int
    shrink: int
    avx512: bool  # Whether it may be used, where the processor has it.
    scratch: Path  # An empty folder.

    @cached_property
    def native(self) -> Native:
        return Native(self.build)

    @cached_property
    def _pool(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(self.threads)

    def in_bands(self, count: int, work: Callable[[slice], object]) -> None:
        """For a library with no threads of its own: each of ours takes a share of `count`."""
        bands = min(self.threads, count)
        list(
            self._pool.map(work, [slice(count * k // bands, count * (k + 1) // bands) for k in range(bands)])
        )

    def fill_bands(self, out: Array, work: Callable[[slice], Array]) -> Array:
        """The same, for one that can only return a new array."""
        self.in_bands(len(out), lambda band: np.copyto(out[band], work(band)))
        return out


@dataclass
class Runner:
    tool: str  # "taut", or a key of PEERS.
    name: str
    run: Callable[[], object]  # Builds and samples.
    check: Callable[[], Agreement]
    prepare: Callable[[], object] = lambda: None  # Before each run, off the clock.
    peak_bytes: Callable[[], int] | None = None  # Of its last run, if that is a process of its own.


@dataclass
class Race:
    title: str
    samples: int
    runners: list[Runner]  # taut first.
    out: Array | None = None  # The output that they share, if they do.


@dataclass
class Timing:
    tool: str
    name: str
    agreement: Agreement
    seconds: list[float] = field(default_factory=list)
    peak_bytes: int | None = None

    @property
    def best(self) -> float:
        return min(self.seconds)


@dataclass
class Result:
    name: str
    title: str
    samples: int
    timings: list[Timing]  # taut first.

    def rate(self, timing: Timing) -> float:
        """In millions of samples a second."""
        return self.samples / timing.best / 1e6

    def lead(self, timing: Timing) -> float:
        """taut's rate, over this runner's."""
        return timing.best / self.timings[0].best

    def best_of_each_tool(self) -> list[Timing]:
        """taut, and then the peers from the fastest, each in its fastest way."""
        best: dict[str, Timing] = {}
        for timing in [self.timings[0], *sorted(self.timings[1:], key=lambda timing: timing.best)]:
            best.setdefault(timing.tool, timing)
        return list(best.values())


def run_race(name: str, race: Race, patience: float) -> Result:
    """Checks each runner, which also warms it up, and then times them.

    They take turns, so that the machine's other work falls on all alike. Each stops once it has run for
    `patience` seconds, but has a second turn unless its first took twice as long as that.
    """
    timings = []
    for runner in race.runners:
        if race.out is not None:
            race.out.fill(np.nan)
        runner.prepare()
        timings.append(Timing(runner.tool, runner.name, runner.check()))
    for turn in range(_MOST_TURNS):
        for runner, timing in zip(race.runners, timings, strict=True):
            if turn == 0 or sum(timing.seconds) < (2 if turn == 1 else 1) * patience:
                runner.prepare()
                time.sleep(_PAUSE)
                start = time.perf_counter()
                _output = runner.run()  # One that was allocated is freed off the clock.
                timing.seconds.append(time.perf_counter() - start)
                del _output
                timing.peak_bytes = runner.peak_bytes() if runner.peak_bytes else None
    return Result(name, race.title, race.samples, timings)
