"""Prints the licences of the libraries and fonts that are built into igescope on this system.

    python3 scripts/licences.py list > docs/licences.md
    python3 scripts/licences.py notices        their full texts, to go with a binary
"""

import json
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICE_WORDS = ("licen", "copying", "notice", "ofl", "ufl")
# Crates that give their licence only as a file.
UNDECLARED = {"ttf-inter": "OFL-1.1"}
PREFACE = """\
# Licences

igescope is under the MIT licence or the Apache License 2.0, as you choose. The samples and the icon are
the project's own, under the same terms.

`python3 scripts/licences.py list` writes this page. `python3 scripts/licences.py notices` prints the full
texts, which the Debian package holds in `/usr/share/doc/igescope/third-party-notices.gz`.

## Fonts

| Font | Used for | From the crate | Licence |
|---|---|---|---|
| Inter | the window's text | ttf-inter | OFL-1.1 |
| Lucide | the window's icons | lucide-icons | ISC |
| Hack, Ubuntu Light, Noto Emoji, emoji-icon-font and its subset egui-icons | records, and what Inter lacks | epaint_default_fonts | MIT with Bitstream Vera, UFL-1.0, OFL-1.1, MIT |
| NewStroke | text in drawings | vector-text-newstroke | CC0-1.0 |
| Hershey, made by Dr. A. V. Hershey at the U. S. National Bureau of Standards, in the format of James Hurt of Cognition, Inc. | the numbered fonts of IGES | vector-text-hershey | Any use, with this acknowledgement |

## Libraries

These are linked into the Linux build with the window.

| Licence | Crates |
|---|---|"""


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    licence: str
    authors: str
    folder: Path

    def notices(self) -> list[str]:
        files = [*self.folder.glob("*"), *self.folder.glob("*/*")]
        named = (file for file in files if file.is_file() and file.suffix != ".rs" and is_notice(file))
        texts = [file.read_text(errors="replace").strip() for file in sorted(named)]
        return texts or [f"By {self.authors or 'its authors'}, under {self.licence}. The crate has no notice file."]


def is_notice(file: Path) -> bool:
    is_font_text = file.parent.name == "fonts" and file.suffix == ".txt"
    return is_font_text or any(word in file.name.lower() for word in NOTICE_WORDS)


def output(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_crates() -> list[Crate]:
    host = output("rustc", "--print", "host-tuple").strip()
    tree = output("cargo", "tree", "--locked", "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", f"--filter-platform={host}"))
    return [
        Crate(
            package["name"],
            package["version"],
            " OR ".join(sorted(licence.split(" OR "))) if "(" not in licence else licence,
            ", ".join(package["authors"]),
            Path(package["manifest_path"]).parent,
        )
        for package in metadata["packages"]
        if (package["name"], f"v{package['version']}") in linked
        for licence in [(package["license"] or UNDECLARED.get(package["name"], "see its notice")).replace(" / ", "/").replace("/", " OR ")]
    ]


def print_list(crates: list[Crate]) -> None:
    names: defaultdict[str, set[str]] = defaultdict(set)
    for crate in crates:
        names[crate.licence].add(crate.name)
    print(PREFACE)
    for licence in sorted(names):
        print(f"| {licence} | {', '.join(sorted(names[licence]))} |")


def print_notices(crates: list[Crate]) -> None:
    users: defaultdict[str, list[str]] = defaultdict(list)
    for crate in crates:
        for text in crate.notices():
            users[text].append(f"{crate.name} {crate.version}")
    for text, names in users.items():
        print("=" * 80, ", ".join(names), "=" * 80, text, "", sep="\n")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["list"]:
            print_list(linked_crates())
        case ["notices"]:
            print_notices(linked_crates())
        case _:
            sys.exit(__doc__)
