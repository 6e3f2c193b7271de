#!/usr/bin/env python3
"""Runs `igescope measure` on every file in some folders, and times it against converting the file to STL.

    benches/measure.py [--bin PATH] FOLDER...

Exits with 1 if a file that converts cannot be measured.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def timed(*words: str | Path) -> tuple[float, subprocess.CompletedProcess[str]]:
    """The better of two runs, so that the first pays for reading the file from disk."""
    seconds = []
    for _ in range(2):
        start = time.perf_counter()
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        seconds.append(time.perf_counter() - start)
    return min(seconds), done


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--bin", default="target/release/igescope")
    parser.add_argument("folders", nargs="+", type=Path)
    args = parser.parse_args()
    ratios: list[tuple[float, str]] = []
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for path in sorted(path for folder in args.folders for path in folder.rglob("*") if path.is_file()):
            converting, converted = timed(args.bin, "convert", path, Path(scratch, "out.stl"))
            measuring, measured = timed(args.bin, "measure", path, "--csv")
            if measured.returncode and not converted.returncode:
                failures += 1
                print(f"{path.name}: {measured.stderr.strip()[-200:]}")
            elif len(measured.stdout.splitlines()) > 1:
                ratios.append((measuring / converting, path.name))
    mean, (worst, name) = statistics.geometric_mean(ratio for ratio, _ in ratios), max(ratios)
    print(f"{len(ratios)} files with parts, {failures} failures: {mean:.1f} times as long, at worst {worst:.1f} ({name})")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
