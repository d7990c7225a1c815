"""Prints docs/reference/commands.md, from the help of the programs in the given folder."""

import re
import subprocess
import sys
from pathlib import Path

HEAD = """# Commands and options

`deploy/manual.sh` makes this page from the programs' help.
`ringsynth help COMMAND` also has examples.
"""


def help_of(*words: object) -> str:
    return subprocess.run([*map(str, words), "--help"], check=True, capture_output=True,
                          text=True).stdout


def cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


def options(text: str) -> list[tuple[str, str]]:
    found = re.findall(r"^  (-(?:\w, -)?-\S+(?: [A-Z][A-Z:/.]+| [A-Z](?= ))?)(.*(?:\n {10}.*)*)",
                       text.split("\nOptions:")[1], re.M)
    return [(name, cell(meaning)) for name, meaning in found]


def in_short(some: list[str], with_strategy: list[str], commands: int) -> str:
    if len(some) == commands:
        return "all"
    if set(with_strategy) <= set(some):
        some = ["strategy commands", *(name for name in some if name not in with_strategy)]
    return ", ".join(some)


def main(folder: Path) -> None:
    listing = help_of(folder / "ringsynth").split("Commands:\n")[1].split("\n\n")[0]
    commands = dict(line.split(None, 1) for line in listing.splitlines())
    takers: dict[tuple[str, str], list[str]] = {}
    print(HEAD, "## ringsynth\n\n| Command | Does |\n|---|---|", sep="\n")
    for command, purpose in commands.items():
        print(f"| `{command}` | {cell(purpose)} |")
        for option in options(help_of(folder / "ringsynth", command)):
            takers.setdefault(option, []).append(command)
    [with_strategy] = [some for (name, _), some in takers.items() if name == "--strategy-id ID"]
    print(f"\nThe *strategy commands* are {', '.join(with_strategy)}.")
    print("\n| Option | Commands | Meaning |\n|---|---|---|")
    for (name, meaning), some in sorted(takers.items(),
                                        key=lambda row: row[0][0].split("--")[1].split()[0]):
        print(f"| `{name}` | {in_short(some, with_strategy, len(commands))} | {meaning} |")
    print("\n## ringsynthd\n\n| Option | Meaning |\n|---|---|")
    for name, meaning in options(help_of(folder / "ringsynthd")):
        print(f"| `{name}` | {meaning} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
