"""The Python client of a ringsynth server.

    with Client("127.0.0.1:50051") as client:
        answer = client.next_move(Problem(robots=3, nodes=10), view=[1, 2, 4])
"""

from ringsynth.client import Client, RingSynthError, Tls
from ringsynth.model import (Action, Answer, Method, Move, Observation, Outlook, Problem, Progress,
                             Scheduler, Start, Summary)

__all__ = ["Action", "Answer", "Client", "Method", "Move", "Observation", "Outlook", "Problem",
           "Progress", "RingSynthError", "Scheduler", "Start", "Summary", "Tls"]
