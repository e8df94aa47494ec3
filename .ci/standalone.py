"""Checks that each header and each source compiles alone, which a unity build does not show.

Usage: standalone.py BUILD

A file takes the options of the nearest source that the build compiles. A header that a source includes first
is checked along with that source. The .inl files are fragments, which say where they may be included.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(sys.argv[1]).resolve()


def commands_by_source() -> dict[Path, list[str]]:
    """Without their input and output. CUDA sources get the command that compiles them for the stand-in."""
    commands: dict[Path, list[str]] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words, source = shlex.split(entry["command"]), Path(entry["file"])
        if "nvcc" in words[0]:
            continue
        unified = re.findall(r'#include "(.+)"', source.read_text()) if "Unity" in source.parts else [source]
        for file in map(Path, unified):
            commands.setdefault(file.resolve(), words[: words.index("-o")])
    return {
        file: words
        for file, words in commands.items()
        if file.is_relative_to(ROOT) and not file.is_relative_to(BUILD)
    }


def first_include(source: Path) -> str:
    found = re.search(r'^#include [<"](.+)[>"]', source.read_text(), re.MULTILINE)
    return found[1] if found else ""


def compiles(file: Path, command: list[str]) -> bool:
    # GCC warns of a header that is its main file, and of a source that is not.
    options = ["-fsyntax-only", "-DHWY_COMPILE_ONLY_STATIC", "-x", "c++"]
    options.append(str(file) if file.suffix == ".cpp" else "-")
    result = subprocess.run(
        [*command, *options], input=f'#include "{file}"\n', capture_output=True, text=True, cwd=BUILD
    )
    if result.returncode != 0:
        print(f"{file} does not compile alone:\n{result.stderr}", flush=True)
    return result.returncode == 0


def main() -> int:
    commands = commands_by_source()
    # The build has compiled these alone already.
    jobs = {
        file: words
        for file, words in commands.items()
        if file.suffix != ".cu" and not file.name.endswith("_simd.cpp")
    }
    included_first = {first_include(source) for source in jobs}
    listed = subprocess.check_output(["git", "ls-files", "*.hpp", "*.cuh"], cwd=ROOT, text=True)
    for header in (ROOT / name for name in listed.split()):
        if not any(name and header.match(name) for name in included_first):
            alike = [file for file in commands if (file.suffix == ".cu") == (header.suffix == ".cuh")]
            jobs[header] = commands[max(alike, key=lambda file: len(os.path.commonpath([file, header])))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(compiles, jobs, jobs.values()))
    print(f"{sum(verdicts)} of {len(verdicts)} files compile alone")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
