"""Have two other programs judge our solids. It needs the corpus's tools, and Gmsh.

    ../shared/tools/py scripts/check_solids.py [--bin PATH] [--seed N]

Open CASCADE must find each seeded part of `solids.py`, as STEP and as `--solid`, to be one valid solid with the
part's volume. Gmsh must fill every solid in the STEP of each sample with tetrahedra.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import kernel_view
import occt
import part21
import solids
from OCP.IGESControl import IGESControl_Writer

SAMPLES = Path(__file__).parent.parent / "samples"
VOLUME_ERROR = 1e-4

Result = tuple[str, str | None]


def convert(binary: str, *arguments: str | Path) -> dict:
    done = subprocess.run([binary, "convert", *arguments, "--json"], capture_output=True, timeout=60, check=True)
    return json.loads(done.stdout)


def fault_of_solid(path: Path, volume: float) -> str | None:
    seen = kernel_view.view(str(path))
    if (seen["solids"], seen.get("invalid"), seen.get("loose")) != (1, 0, 0):
        return f"not one valid solid: {seen}"
    if abs(seen["volume"] / volume - 1) > VOLUME_ERROR:
        return f"volume {seen['volume']:.7g}, not {volume:.7g}"
    return part21.fault(path) if path.suffix == ".step" else None


def seeded_parts(binary: str, folder: Path, seed: int) -> Iterator[Result]:
    rng = random.Random(seed)
    for name, shape in solids.parts(lambda x: x * rng.uniform(0.85, 1.15)):
        shape = solids.placed(shape, rng)
        for mode, kind in enumerate(("faces", "brep")):
            source, writer = folder / f"{name}-{kind}.igs", IGESControl_Writer("MM", mode)
            writer.AddShape(shape)
            writer.Write(str(source))
            for output, flags in ((folder / "out.step", []), (folder / "out.igs", ["--solid"])):
                convert(binary, source, output, *flags)
                yield f"{source.name} as {output.suffix}", fault_of_solid(output, occt.volume(shape))


def filled_samples(binary: str, folder: Path) -> Iterator[Result]:
    for sample in sorted([*SAMPLES.glob("*.igs"), *SAMPLES.glob("*.step")]):
        step = folder / "sample.step"
        wanted = sum(body["count"] for body in convert(binary, sample, step)["bodies"] if body["closed"])
        if wanted:
            command = ["gmsh", "-3", step, "-clcurv", "12", "-o", folder / "sample.msh"]
            done = subprocess.run(command, capture_output=True, text=True, timeout=600)
            filled = sum(map(int, re.findall(r"3D Meshing (\d+) volume", done.stdout)))
            is_whole = done.returncode == 0 and filled == wanted and "No elements in volume" not in done.stderr
            yield sample.name, None if is_whole else f"Gmsh fills {filled} of {wanted} solids: {done.stderr[-200:]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--bin", default="target/release/igescope")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        results = [*seeded_parts(args.bin, Path(scratch), args.seed), *filled_samples(args.bin, Path(scratch))]
    faults = [f"{name}: {fault}" for name, fault in results if fault]
    print(*faults, f"check_solids: {len(results) - len(faults)} of {len(results)}", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
