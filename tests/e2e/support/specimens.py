"""Seeded algorithm files in every model and every form, bred to hold or to fail narrowly."""

import dataclasses
import json
import random

import grpc

from ringsynth.v1 import model_pb2, verify_pb2

TASKS = ["gather", "explore", "perpetual", "exclusive-perpetual"]
SCHEDULERS = ["fsync", "ssync", "async", "sequential", "round-robin"]
# How far a robot counts on its own node, and on the others.
MULTIPLICITIES = {"strong": (99, 99), "weak": (2, 2), "local-strong": (99, 1),
                  "local-weak": (2, 1), "none": (1, 1)}
FORMS = ["nodes", "row", "table", "gaps", "row", "table of rows", "nodes"]
ROBIN = len(TASKS) * 2 * len(SCHEDULERS)  # This many seeds meet each task, verdict and scheduler.


@dataclasses.dataclass
class Specimen:
    form: str
    robots: int
    nodes: int
    task: str
    scheduler: str
    multiplicity: str
    visibility: int
    chirality: bool
    colours: int
    crashes: int
    starts: list = dataclasses.field(default_factory=list)  # Of gaps and lights.
    lines: dict = dataclasses.field(default_factory=dict)  # By the view that each was made for.

    def text(self):
        model = [f"robots {self.robots}", f"task {self.task}", f"scheduler {self.scheduler}",
                 f"multiplicity {self.multiplicity}", f"colours {self.colours}",
                 f"crashes {self.crashes}", *["chirality"] * self.chirality,
                 *[f"visibility {self.visibility}"] * bool(self.visibility)]
        if "table" in self.form:
            return "".join(json.dumps(row | {"model": "; ".join(model)}) + "\n"
                           for row in self.lines.values())
        return "\n".join([*model, *reversed(self.lines.values()), ""])

    def question(self):
        """The arguments that go with the text on standard input."""
        return ["-k", self.robots, "-n", self.nodes, "-",
                *(f"--start={','.join(map(str, gaps))}:{lights}" for gaps, lights in self.starts)]

    def verify(self, server):
        """The summary; None if the file is refused, or the search is not small."""
        starts = [model_pb2.Configuration(gaps=gaps, lights=lights) for gaps, lights in self.starts]
        request = verify_pb2.VerifyRequest(
            problem={"robots": self.robots, "nodes": self.nodes}, starts={"list": starts},
            algorithm={"file": {"content": self.text().encode()}}, max_states=1000)
        try:
            report = list(server.stub.Verify(iter([request])))[-1].summary
        except grpc.RpcError as error:
            assert error.code().name == "INVALID_ARGUMENT", (error.details(), self)
            assert "names no direction" in error.details() or "says either" in error.details(), (
                error.details(), self)
            return None
        return None if report.verdict == verify_pb2.VERDICT_UNDECIDED else report

    def view(self, places, me, way):
        """Each node in sight as its letters, the robot's own light first."""
        def letters(offset):
            node = (me[0] + way * offset) % self.nodes
            most = MULTIPLICITIES[self.multiplicity][offset != 0]
            order = sorted("abc", key=lambda light: offset != 0 or light != me[1])
            return "".join(light * min(places.count((node, light)), most) for light in order)
        reach = self.visibility
        return tuple(map(letters, range(-reach, reach + 1) if reach else range(self.nodes)))


class Breeder:
    def __init__(self, server, seed):
        self.server = server
        self.chance = random.Random(seed)
        self.task = TASKS[seed % 4]
        self.wanted = ["holds", "fails"][seed // 4 % 2]
        self.scheduler = SCHEDULERS[seed % 5]
        self.form = FORMS[seed % 7]
        self.multiplicity = list(MULTIPLICITIES)[(seed + seed // 5 + seed // ROBIN) % 5]
        self.crashing = seed % 3 == 0

    def draw(self, attempt):
        """Each attempt after the first few is likelier to be easy."""
        chance, plain = self.chance, self.form == "gaps"
        easy = chance.random() < attempt / 10
        robots = chance.choice([2, 3] if easy else [2, 3, 3, 4])
        # Few algorithms survive a crash, and none in which every robot has to keep moving.
        crashing = self.crashing and attempt < 10 and self.task != "exclusive-perpetual"
        specimen = Specimen(
            self.form, robots, robots + chance.randint(1, 2 if easy else 4), self.task,
            self.scheduler, "strong" if plain else self.multiplicity,
            chance.choice([1, 1, 2, 3]) if "row" in self.form else 0,
            chance.random() < (0.6 if easy else 0.2),
            1 if plain else chance.choice([1, 2, 2, 3]),
            min(chance.choice([1, 1, 2]), robots - 1) if crashing else 0)
        for _ in range(chance.choice([1, 1, 2])):
            ring = range(specimen.nodes)
            nodes = sorted(chance.sample(ring, robots) if chance.random() < 0.7
                           else chance.choices(ring, k=robots))
            gaps = [b - a - 1 for a, b in zip(nodes, [*nodes[1:], nodes[0] + specimen.nodes])]
            specimen.starts.append((gaps, "".join(chance.choices("abc"[:specimen.colours],
                                                                 k=robots))))
        return specimen

    def node(self, specimen, letters, own):
        """A pattern that these robots match; in a table, the one that says just them."""
        exact = (letters if specimen.colours > 1 else str(len(letters))) if letters else "."
        if "table" in self.form or self.chance.random() < 0.6:
            return exact
        others = ["b" if specimen.colours > 1 else "a", "1"]
        loose = ["_", f"{exact} or {self.chance.choice(others)}"]
        if letters:
            loose += ["1+", letters[0] + "+", str(len(letters)), *["not ."] * (
                bool(specimen.visibility) and not own)]
        return self.chance.choice(loose + ["not " + other for other in others
                                           if other not in (letters, str(len(letters)))])

    def gaps(self, specimen, gaps):
        """Items and a guard that these gaps match."""
        items, guards = [], []
        for name, gap in zip("wxyz", gaps):
            exact = "table" in self.form or self.chance.random() < 0.6
            items.append(str(gap) if exact else name)
            if not exact:
                guards.append(self.chance.choice([
                    f"{name} >= {gap}", f"not {name} > {gap}",
                    f"({name} - 5) % 2 = {(gap - 5) % 2}",
                    f"n - {name} != {specimen.nodes - gap + 1}", f"2 * {name} < k + {2 * gap}"]))
        return items, " if " + " and ".join(guards) if guards else ""

    def pattern(self, specimen, view):
        if specimen.visibility:
            own = specimen.visibility
            return " ".join(f"[{self.node(specimen, letters, True)}]" if place == own
                            else self.node(specimen, letters, False)
                            for place, letters in enumerate(view))
        taken = [place for place, letters in enumerate(view) if letters]
        gaps = [b - a - 1 for a, b in zip(taken, [*taken[1:], len(view)])]
        if self.form == "gaps":
            items, guard = self.gaps(specimen, [
                each for place, gap in zip(taken, gaps)
                for each in [-1] * (len(view[place]) - 1) * (place > 0) + [gap]])
            return f"({', '.join(items)}){guard}"
        items, guard = self.gaps(specimen, gaps)
        return "(" + ", ".join(f"[{self.node(specimen, view[place], place == 0)}], {item}"
                               for place, item in zip(taken, items)) + ")" + guard

    def changed(self, specimen, places, stays=0.3):
        """With a new line for what one of these robots sees."""
        chance = self.chance
        me = chance.choice(places)
        ways = [1] if specimen.chirality else [1, -1]
        readings = [specimen.view(places, me, way) for way in ways]
        move = "stay" if chance.random() < stays else chance.choice(["forward", "backward"])
        if move != "stay" and len(readings) > len(set(readings)):
            move = "either"
        light = chance.choice(["", chance.choice("abc"[:specimen.colours])])
        pattern = self.pattern(specimen, chance.choice(readings))
        lines = {view: line for view, line in specimen.lines.items() if view not in readings}
        lines[readings[0]] = ({"view": pattern, "move": move, "light": light or me[1]}
                              if "table" in self.form else f"{pattern} -> {move} {light}")
        return dataclasses.replace(specimen, lines=lines)

    def holder(self, attempt):
        """One that holds by some move, and placements that its runs may meet; or None."""
        specimen = self.draw(attempt)
        gaps, lights = specimen.starts[0]
        met = [[((sum(gaps[:i]) + i) % specimen.nodes, light) for i, light in enumerate(lights)]]
        stays = 0
        for _ in range(16):
            child = self.changed(specimen, met[-1], stays)
            if not (report := child.verify(self.server)):
                continue
            specimen = child
            if report.verdict == verify_pb2.VERDICT_HOLDS:
                idle = "perpetual" not in self.task and report.HasField("worst_moves") and (
                    report.worst_moves == 0)
                return None if idle else (specimen, met)
            run = report.counterexample
            stays = 0 if run.ending == run.ENDING_DEADLOCK else 0.5
            steps = [(run.start, run.start_lights), *((s.positions, s.lights) for s in run.steps)]
            nodes, lights = steps[max(self.chance.choices(range(len(steps)), k=3))]
            met.append(list(zip(nodes, lights or "a" * specimen.robots)))
        return None

    def neighbour(self, specimen, met):
        if self.crashing and not specimen.crashes and self.chance.random() < 0.5:
            crashes = self.chance.randint(1, specimen.robots - 1)
            return dataclasses.replace(specimen, crashes=crashes)
        return self.changed(specimen, self.chance.choice(met))

    def breed(self):
        """A specimen of which the verifier says `wanted`. One that fails is one change off."""
        for attempt in range(1000):
            if not (found := self.holder(attempt)):
                continue
            if self.wanted == "holds":
                return found[0]
            for _ in range(10):
                child = self.neighbour(*found)
                report = child.verify(self.server)
                if report and report.verdict == verify_pb2.VERDICT_FAILS:
                    return child
        raise AssertionError(f"no specimen {self.wanted}")
