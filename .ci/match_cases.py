"""Compares taut with a folder of cases.

NAME.json is a scene, and each row of NAME.expected.csv holds a position and the value there.
Usage: match_cases.py TAUT FOLDER DEVICE
"""

import subprocess
import sys
import tempfile
from pathlib import Path

TOLERANCES = {"f64": 1e-11, "f32": 1e-5}


def read_rows(text: str) -> list[list[float]]:
    return [[float(cell) for cell in line.split(",")] for line in text.splitlines()]


def difference(taut: str, scene: Path, device: str, precision: str) -> float:
    expected = read_rows(scene.with_suffix(".expected.csv").read_text())
    axes = 1 if scene.stem.endswith("-curve") else 2
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as positions:
        positions.writelines(",".join(map(repr, row[:axes])) + "\n" for row in expected)
        positions.flush()
        command = [
            taut,
            "sample",
            str(scene),
            "--at",
            positions.name,
            "--device",
            device,
            "--precision",
            precision,
        ]
        text = subprocess.run([*command, "--quiet"], check=True, stdout=subprocess.PIPE, text=True).stdout
    found = read_rows(text.partition("\n")[2])
    gaps = [
        abs(a - b)
        for row, other in zip(found, expected, strict=True)
        for a, b in zip(row, other, strict=True)
    ]
    return max(gaps, key=lambda gap: (gap != gap, gap))  # NaN is the worst.


def main() -> int:
    taut, folder, device = sys.argv[1:]
    verdicts = []
    for scene in sorted(Path(folder).glob("*.json")):
        for precision, tolerance in TOLERANCES.items():
            gap = difference(taut, scene, device, precision)
            verdicts.append(gap <= tolerance)
            print(f"{scene.stem:20} {device} {precision} {gap:8.1e} {'ok' if verdicts[-1] else 'FAILED'}")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
