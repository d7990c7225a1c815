"""Seeded edits of the files that the checkers read."""

import re

from certify import lines_of
from obligations import Obligations
from regions import Certificate
from rule_file import RuleFile

# Bytes that one reader takes for a space, a digit or the end of a line, and another does not.
ODD_BYTES = [b"\t", b"\r", b"\n", b"\x0b", b"\x0c", b"\x1c", b"\x00", b"\x7f", b"\x85", b"\xa0",
             b"\xff", "\u2028".encode(), "\u0663".encode(), "\u2212".encode(), b"\xef\xbb\xbf"]
SIGNS = [b";", b";\t", b"; ", b"|", b'"', b"#", b":", b"_", b"-", b"+", b"0", b" ", b"(", b")",
         b"c ", b"%", b"not ", b"(assert false)", b"(exit)", b" 0\n", b"\n0\n", b"4294967297"]
SWAPS = [(b"<=", b"<"), (b"<", b">"), (b"forward", b"backward"), (b"forward", b"stay"),
         (b"async", b"ssync"), (b"fsync", b"async"), (b"ssync", b"fsync"), (b"+", b"-"),
         (b"+", b"."), (b"a", b"b"), (b"cycle", b"step"), (b"step", b"loss"), (b"and", b"or"),
         (b"explore", b"perpetual"), (b"ALL", b"QF_LIA"), (b"gathers", b"collision-free")]


def edited(data, chance):
    """With up to three edits."""
    for _ in range(chance.choice([1, 1, 2, 3])):
        lines = data.splitlines(keepends=True) or [b""]
        # The first lines state the claim, so they get more than their share.
        line = chance.randrange(min(len(lines), chance.choice([6, len(lines), len(lines)])))
        text, kind = lines[line], chance.randrange(7)
        at = chance.randint(0, len(text))
        if kind == 0:
            lines[line] = chance.choice([b"", text * 2, chance.choice(lines)])
        elif kind in (1, 2):
            put = chance.choice(SIGNS) * (kind - 1) + chance.choice([b"", *ODD_BYTES])
            lines[line] = text[:at] + put + text[at + chance.randrange(2):]
        elif kind == 3:
            lines[line] = text[:at] + chance.choice(SIGNS) + text[at:]
        elif kind == 4 and (numbers := list(re.finditer(rb"\d+", text))):
            number = chance.choice(numbers)
            other = b"%d" % (int(number[0]) + chance.choice([-1, 1, 2]))
            lines[line] = text[:number.start()] + other + text[number.end():]
        elif kind == 5 and (swaps := [pair for pair in SWAPS if pair[0] in text]):
            lines[line] = text.replace(*chance.choice(swaps), 1)
        else:
            words = text.split(b" ")
            del words[chance.randrange(len(words))]
            lines[line] = b" ".join(words)
        data = b"".join(lines)
    return data


def write_obligations(folder):
    """Those that go with the folder's my.rules and certificate, true or not."""
    file = RuleFile((folder / "my.rules").read_bytes())
    certificate = Certificate(lines_of(folder / "certificate.txt"), file.robots)
    for name, script in Obligations(file, certificate).scripts().items():
        (folder / f"{name}.smt2").write_text(script)
