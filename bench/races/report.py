"""Results as text, a Markdown table, JSON and a chart."""

import json
import math
import platform
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import taut

from .catalogue import PEERS
from .race import Conditions, Result, Timing


@dataclass
class Machine:
    model: str
    architecture: str
    processors: int
    threads: int
    precision: str
    shrink: int
    versions: dict[str, str]

    def __str__(self) -> str:
        versions = ", ".join(f"{name} {number}" for name, number in self.versions.items())
        shrunk = f", with sides divided by {self.shrink}" if self.shrink > 1 else ""
        threads = f"{self.threads} thread{'s' * (self.threads != 1)}"
        return f"{self.model} ({self.architecture}), {threads}, {self.precision}{shrunk}. {versions}."


def describe_machine(given: Conditions, peers: list[str]) -> Machine:
    cpu = taut.devices()[0]
    versions = {"taut": taut.__version__, "Python": platform.python_version(), "NumPy": np.__version__}
    versions |= {name: version(given) for key, (name, version) in PEERS.items() if key in peers}
    return Machine(cpu.model, cpu.architecture, cpu.processors, given.threads, "f32", given.shrink, versions)


def _label(timing: Timing, markdown: bool = False) -> str:
    label = timing.name if timing.tool == "taut" else f"{PEERS[timing.tool][0]} {timing.name}"
    return label if markdown else label.replace("`", "")


def _figure(number: float) -> str:
    """Two decimals below 10, one below 100, and none from there up."""
    return f"{number:,.{2 if number < 10 else 1 if number < 100 else 0}f}"


def _peak(timing: Timing) -> str:
    return "" if timing.peak_bytes is None else f", in {timing.peak_bytes / 2**20:.0f} MiB"


def as_text(result: Result) -> str:
    title = f"{result.name}: {result.title.replace('`', '')}"
    lines = [f"\n{title}\n{'':44}{'M samples/s':>12}{'taut is':>9}{'Turns':>6}"]
    for timing in result.timings:
        lead = "" if timing.tool == "taut" else f"{_figure(result.lead(timing))}x"
        found = timing.agreement
        lines.append(
            f"  {_label(timing) + _peak(timing):42}{_figure(result.rate(timing)):>12}{lead:>9}"
            f"{len(timing.seconds):6}  {'agrees to' if found.holds else 'FAILED: differs by'} "
            f"{found.difference:.1e}, of {found.tolerance:.1e} allowed ({found.basis})"
        )
    return "\n".join(lines)


def as_markdown(machine: Machine, results: list[Result]) -> str:
    """A row for each race, with its fastest peer first."""
    lines = ["| Job | taut, M samples/s | Fastest peer | taut is | Other peers |", "|---|---|---|---|---|"]
    for result in results:
        ours, fastest, *others = result.best_of_each_tool()
        cells = [
            result.title,
            _figure(result.rate(ours)) + _peak(ours),
            _label(fastest, markdown=True) + _peak(fastest),
            f"{_figure(result.lead(fastest))}×",
            "; ".join(f"{PEERS[other.tool][0]} {_figure(result.lead(other))}×" for other in others),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join([*lines, "", str(machine)])


def write_json(path: Path, machine: Machine, results: list[Result]) -> None:
    races = [asdict(result) for result in results]
    path.write_text(json.dumps(asdict(machine) | {"races": races}, indent=1, allow_nan=False) + "\n")


def draw_chart(path: Path, machine: Machine, results: list[Result]) -> None:
    """A panel of bars for each race, each on a linear scale of its own."""
    import matplotlib.pyplot as plt

    plt.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "taut", "font.size": 9, "text.parse_math": False}
    )
    columns = min(len(results), 2)
    rows = math.ceil(len(results) / columns)
    figure, panels = plt.subplots(
        rows, columns, squeeze=False, figsize=(5.5 * columns, 0.5 + 1.25 * rows), layout="constrained"
    )
    most_bars = max(len(result.best_of_each_tool()) for result in results)
    for panel, result in zip(panels.flat, results, strict=False):
        timings = result.best_of_each_tool()
        rates = [result.rate(timing) for timing in timings]
        colours = ["#1864ab" if timing.tool == "taut" else "#adb5bd" for timing in timings]
        bars = panel.barh([_label(timing) for timing in timings], rates, color=colours)
        panel.bar_label(bars, [_figure(rate) for rate in rates], padding=3)
        panel.set_title(result.title.replace("`", ""), loc="left", fontsize=9, fontweight="bold")
        panel.set(xticks=[], xlim=(0, 1.2 * max(rates)), ylim=(most_bars - 0.5, -0.5))
        panel.tick_params(length=0)
        panel.spines[:].set_visible(False)
    for panel in panels.flat[len(results) :]:
        panel.set_visible(False)
    figure.suptitle(
        f"Million samples a second\n{machine.model} ({machine.architecture}), threads: {machine.threads}"
    )
    figure.savefig(path, metadata={"Date": None})
