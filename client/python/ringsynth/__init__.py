"""The Python client of a ringsynth server.

A controller asks for moves:

    with Client("127.0.0.1:50051") as client:
        answer = client.next_move(Problem(robots=3, nodes=10), view=[1, 2, 4])

A Lab does all that the CLI does, by default on a private server:

    with Lab() as lab:
        report = lab.verify(Rules.read("paper.rules"), nodes=range(4, 101), scheduler="async")
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ringsynth.client import Client, RingSynthError, Tls
from ringsynth.model import (Action, Advice, Answer, Conclusion, Coverage, Lost, Method, Move,
                             Multiplicity, Observation, Outlook, Problem, Progress, Row, RuleCounts,
                             Scheduler, Start, Summary, Task, UnservedStart, Way)
from ringsynth.topology import nodes_of
from ringsynth.values import Symmetry, Verdict

__all__ = ["Act", "Action", "Actors", "Advice", "Algorithm", "AlgorithmError", "Answer", "Arena",
           "ArenaState", "Arenas", "Cell", "CellAnswer", "Certificate", "ClassGraph", "Client",
           "Conclusion", "CostMismatch", "Coverage", "Ending", "ExplainedRobot", "Explanation",
           "Fault", "File", "Generalization", "GraphClass", "Grid", "Lab", "LeftOut", "Lost",
           "Method", "Move", "Multiplicity", "NodeRange", "Obligation", "ObligationResult",
           "Observation", "ObservationRule", "Omission", "Outlook", "Phase", "Play", "Positions",
           "Problem", "Progress", "Proof", "Refutation", "RingSynthError", "RingSynthWarning",
           "Round", "Row", "RuleCounts", "RuleLocation", "Rules", "Run", "Scene", "SceneRobot",
           "Scheduler", "Simulation", "Start", "Step", "Summary", "Symmetry", "Table", "Task",
           "Tls", "UnservedStart", "UploadedAlgorithm", "Verdict", "Verification", "View",
           "Violation", "GraphView", "NodePlace", "Way", "nodes_of"]

# A controller needs none of these, so they are loaded when one is first named.
if TYPE_CHECKING:
    from ringsynth.algorithms import Algorithm, Positions, Rules
    from ringsynth.arenas import Arena, Arenas, ArenaState, UploadedAlgorithm
    from ringsynth.decisions import AlgorithmError
    from ringsynth.explanations import (ExplainedRobot, Explanation, NodeRange, Refutation,
                                        Simulation)
    from ringsynth.exports import ObservationRule, Table
    from ringsynth.files import File
    from ringsynth.graph_views import GraphView
    from ringsynth.graphs import ClassGraph, GraphClass
    from ringsynth.lab import Lab
    from ringsynth.notices import RingSynthWarning
    from ringsynth.plays import Actors, NodePlace, Play, Scene, SceneRobot
    from ringsynth.proofs import (Certificate, Generalization, Obligation, ObligationResult, Proof,
                                  Round)
    from ringsynth.runs import Act, Ending, Fault, Phase, Run, Step, Violation
    from ringsynth.sweeps import Cell, CellAnswer, Grid
    from ringsynth.verification import CostMismatch, LeftOut, Omission, RuleLocation, Verification
    from ringsynth.views import View
else:
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'ringsynth' has no attribute {name!r}")
        for module in ("lab", "algorithms", "arenas", "decisions", "explanations", "exports",
                       "files", "graph_views", "graphs", "notices", "plays", "proofs", "runs",
                       "sweeps", "verification", "views"):
            found = vars(import_module(f"ringsynth.{module}"))
            globals().update({each: found[each] for each in __all__ if each in found})
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
