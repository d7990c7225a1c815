"""The Python client of a ringsynth server.

    with Client("127.0.0.1:50051") as client:
        answer = client.next_move(Problem(robots=3, nodes=10), view=[1, 2, 4])
"""

from ringsynth.client import Client, RingSynthError, Tls
from ringsynth.model import Answer, Method, Move, Outlook, Problem, Progress, Scheduler, Summary

__all__ = ["Answer", "Client", "Method", "Move", "Outlook", "Problem", "Progress",
           "RingSynthError", "Scheduler", "Summary", "Tls"]
