"""Runs taut beside other tools, on the same work and threads, and checks that they agree.

Every time includes building the surface. TAUT_SIMD=avx2 switches AVX-512 off, for OpenCV and zimg too.
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

# OpenCV reads these as it loads.
AVX512 = os.environ.get("TAUT_SIMD", "") in ("", "avx512")
if not AVX512:
    os.environ |= {"OPENCV_CPU_DISABLE": "AVX512-SKX,AVX512-CLX", "OPENCV_IPP": "avx2"}

from races import report  # noqa: E402
from races.catalogue import PEERS, RACES  # noqa: E402
from races.race import Conditions, Result, run_race  # noqa: E402

PATIENCE = 1.0  # Seconds, after which a runner has no more turns in a race.


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not 1 or more")
    return int(text)


def peer_names(text: str) -> list[str]:
    if unknown := [name for name in text.split(",") if name not in PEERS]:
        raise argparse.ArgumentTypeError(f'there is no peer "{unknown[0]}"; use some of {",".join(PEERS)}')
    return text.split(",")


def output_file(suffix: str) -> Callable[[str], Path]:
    def parse(text: str) -> Path:
        path = Path(text)
        if path.suffix != suffix or path.is_dir() or not os.access(path.parent, os.W_OK):
            raise argparse.ArgumentTypeError(f"{text} is not a {suffix} file that can be written")
        return path

    return parse


def parse_options() -> argparse.Namespace:
    processors = len(os.sched_getaffinity(0))
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"The races: {', '.join(RACES)}.")
    add = parser.add_argument
    add("build", type=Path, help="a build folder with TAUT_BENCH on")
    add("--threads", type=count, default=processors, help="for every runner; by default all")
    add("--shrink", type=count, default=1, help="divide each side by this, for a quick trial")
    add(
        "--filter",
        action="append",
        metavar="TEXT",
        help="only the races whose name has this; may be repeated",
    )
    add("--peers", type=peer_names, default=list(PEERS), metavar="A,B", help=f"some of {','.join(PEERS)}")
    add("--json", type=output_file(".json"), metavar="FILE.json", help="save the machine and every repeat")
    add("--markdown", action="store_true", help="end with a table for the README")
    add("--chart", type=output_file(".svg"), metavar="FILE.svg", help="draw the rates")
    options = parser.parse_args()
    if options.threads > processors:
        parser.error(f"taut would use only the {processors} threads that there are, and its peers more")
    if not (options.build / "lib" / "peers.so").exists():
        parser.error(f"{options.build} has no lib/peers.so; bench/run builds it")
    for text in options.filter or []:
        if not any(text in name for name in RACES):
            parser.error(f'no race has "{text}" in its name; they are {", ".join(RACES)}')
    return options


def run_races(given: Conditions, filters: list[str], peers: list[str]) -> list[Result]:
    results = []
    for name, prepare in RACES.items():
        if any(text in name for text in filters):
            race = prepare(given)
            race.runners = [runner for runner in race.runners if runner.tool in ("taut", *peers)]
            if len(race.runners) > 1:
                results.append(run_race(name, race, PATIENCE / given.shrink**2))
                print(report.as_text(results[-1]), flush=True)
    return results


def main() -> None:
    options = parse_options()
    with tempfile.TemporaryDirectory() as scratch:
        given = Conditions(options.build.resolve(), options.threads, options.shrink, AVX512, Path(scratch))
        machine = report.describe_machine(given, options.peers)
        print(machine)
        results = run_races(given, options.filter or [""], options.peers)
    if not results:
        sys.exit("None of those peers runs in those races.")
    if failed := [one.name for one in results if not all(timing.agreement.holds for timing in one.timings)]:
        sys.exit(f"The runners disagree in {', '.join(failed)}, so nothing is saved.")
    if options.markdown:
        print(f"\n{report.as_markdown(machine, results)}")
    if options.json:
        report.write_json(options.json, machine, results)
    if options.chart:
        report.draw_chart(options.chart, machine, results)


if __name__ == "__main__":
    main()
