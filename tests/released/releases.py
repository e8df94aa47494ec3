"""What the recorder and the tests share: the releases' folders, and ways to question the program."""

import json
import re
import subprocess
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
RELEASES = sorted(path.parent for path in HERE.glob("*/manifest.json"))


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def run(program: Path, *arguments: str | Path, status: int = 0) -> subprocess.CompletedProcess[str]:
    """Raises unless the program exits with `status`."""
    result = subprocess.run([program, *arguments], capture_output=True, encoding="utf-8", timeout=120)
    if result.returncode != status:
        raise AssertionError(f"{result.args} exited with {result.returncode}, not {status}:\n{result.stderr}")
    return result


def commands_in_help(program: Path) -> list[str]:
    section = run(program, "--help").stdout.partition("Commands:\n")[2].partition("\n\n")[0]
    return re.findall(r"^  ([a-z-]+) ", section, re.MULTILINE)


def flags_in_help(program: Path, command: str) -> list[str]:
    """Short forms and long ones. The command "" is the program itself."""
    text = run(program, *command.split(), "--help").stdout
    listed = re.findall(r"^  (-[\w-]+(?:, ?-[\w-]+)*)", text, re.MULTILINE)
    return [flag.strip() for forms in listed for flag in forms.split(",")]
