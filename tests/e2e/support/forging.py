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


# For evidence on graphs. Most of them change the claim.
GRAPH_SWAPS = [(b"grid", b"torus"), (b"torus", b"grid"), (b"=0", b"=1"), (b"north", b"south"),
               (b"east", b"stay"), (b"exclusive=1", b"exclusive=0"), (b"opaque=1", b"opaque=0"),
               (b"chirality=0", b"chirality=1"), (b"visibility=1", b"visibility=2"),
               (b"colours=1", b"colours=2"), (b"evidence 3", b"evidence 2"), (b"x", b"a1"),
               (b",0-", b",1-"), (b"?", b""), (b"cycle", b"collision"), (b"none", b"strong")]


def edited(data, chance, exchanges=SWAPS):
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
        elif kind == 5 and (swaps := [pair for pair in exchanges if pair[0] in text]):
            lines[line] = text.replace(*chance.choice(swaps), 1)
        else:
            words = text.split(b" ")
            del words[chance.randrange(len(words))]
            lines[line] = b" ".join(words)
        data = b"".join(lines)
    return data


def restated(evidence):
    """Evidence of format 3 with each other value in one field of its model, or on another graph."""
    others = {
        b"scheduler=": b"fsync ssync async sequential round-robin", b"visibility=": b"0 1 2 3",
        b"task=": b"gather explore perpetual exclusive-perpetual", b"colours=": b"1 2",
        b"multiplicity=": b"strong weak local-strong local-weak none", b"chirality=": b"0 1",
        b"opaque=": b"0 1", b"exclusive=": b"0 1",
        b"graph 1 ": b"line:3 line:4 grid:1x3 grid:2x4 grid:4x2 grid:3x3 grid:3x4 torus:3x3 "
                     b"torus:3x4 edges:0-1,1-2 edges:0-1,0-2 edges:0-1,0-2,1-2,2-3"}
    return sorted({re.sub(field + rb"\S+", field + value, evidence, count=1)
                   for field, values in others.items() for value in values.split()} - {evidence})


def write_obligations(folder):
    """Those that go with the folder's my.rules and certificate, true or not."""
    file = RuleFile((folder / "my.rules").read_bytes())
    certificate = Certificate(lines_of(folder / "certificate.txt"), file.robots)
    for name, script in Obligations(file, certificate).scripts().items():
        (folder / f"{name}.smt2").write_text(script)
