"""Random questions for each engine."""

from ringsynth import Start
from three_ways import Question

SETS = ["gatherable", "all", "tower-free", "rigid", "rigid-tower-free", "aperiodic-tower-free"]
PAPER = ["fsync", "ssync", "async"]


def random_gaps(chance, robots, nodes, towers=False):
    others = range(1, nodes)
    places = sorted(chance.choices(others, k=robots - 1) if towers
                    else chance.sample(others, robots - 1))
    return tuple(b - a - 1 for a, b in zip([0, *places], [*places, nodes]))


def rigid_view(chance, robots, nodes):
    while True:
        gaps = random_gaps(chance, robots, nodes)
        readings = [way[i:] + way[:i] for way in (gaps, gaps[::-1]) for i in range(robots)]
        if readings.count(gaps) == 1:
            return gaps


def draw(kind, chance):
    robots = chance.choice([3, 3, 4, 5])
    nodes, file = robots + chance.randint(3, 5), ""
    options = {"scheduler": chance.choice(PAPER)}
    if kind == "exact":
        nodes += chance.choice([0, 7, 20])
        options = chance.choice([{}, {"scheduler": "ssync"}, {"objective": "rounds"}])
    elif kind in ("async", "cut"):
        options = {"scheduler": "async"} | chance.choice([{}, {}, {"method": "least-cost"}])
    elif kind == "table-free" and chance.random() < 0.5:
        robots, nodes = chance.choice([4, 4, 6, 20]), chance.randint(272, 1000)
        options = {"scheduler": "async"}
    elif kind == "table-free":
        options["method"] = "table-free"
    elif kind == "general":
        robots, nodes = 3, chance.randint(6, 7)
        options = chance.choice([
            {"method": "search"}, {"scheduler": "sequential"}, {"multiplicity": "local-weak"},
            {"task": "explore", "visibility": 1, "colours": 2}, {"crashes": 1},
            {"task": "explore", "method": "table-free"}])
    else:
        file, robots = chance.choice([("paper.rules", 3), ("stale-view.rules", 3),
                                      ("five-robots.rules", 5), ("four-robots-async.rules", 4)])
        nodes = robots + chance.randint(3, 6)
    place = Start(random_gaps(chance, robots, nodes, towers=chance.random() < 0.2),
                  "aab" if "colours" in options else "")
    if not file and (starts := chance.choice([(), chance.choice(SETS), (place,)])):
        options["starts"] = starts
    return Question(place, options, file)
