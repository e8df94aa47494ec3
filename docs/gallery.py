#!/usr/bin/python3
"""Draws each scene in examples/ into docs/images/gallery/. Usage: docs/gallery.py [PATH/TO/taut]"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image  # type: ignore[import-not-found, import-untyped, unused-ignore]

ROOT = Path(__file__).resolve().parent.parent
GALLERY = ROOT / "docs/images/gallery"
SIZE = (360, 270)


def draw(taut: str, scene: Path, scratch: Path) -> None:
    def run(*arguments: str | Path) -> bytes:
        return subprocess.run([taut, *arguments], check=True, stdout=subprocess.PIPE).stdout

    if json.loads(run("info", scene, "--json", "--scale", "1"))["kind"] == "curve":
        run("sample", scene, "--size", "241", "--quiet", "-o", GALLERY / f"{scene.stem}.svg")
        return
    # Export lifts heights to points, which are drawn in perspective rather than as a map.
    run("export", scene, "-o", scratch / "points.json")
    run("sample", scratch / "points.json", "--scale", "40", "--quiet", "-o", scratch / "view.png")
    picture = Image.open(scratch / "view.png").resize(SIZE, Image.Resampling.LANCZOS)
    picture.quantize(128, dither=Image.Dither.NONE).save(GALLERY / f"{scene.stem}.png", optimize=True)


def main() -> None:
    taut = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build/bin/taut")
    GALLERY.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for scene in sorted(ROOT.glob("examples/*.json")):
            draw(taut, scene, Path(scratch))


if __name__ == "__main__":
    main()
