"""Written against the Python package of 0.1.0. It must keep working as it is."""

import sys

from ringsynth import Answer, Client, Move, Problem, RingSynthError, Tls
from ringsynth.v1 import model_pb2, ringsynth_pb2_grpc, strategy_pb2

ID = "k3-n9-fsync-moves-s1"


def code_of(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except RingSynthError as error:
        assert str(error) == f"{error.code}: {error.message}"
        return error.code


with Client(sys.argv[1], token=None, tls=None, timeout=60, retry_for=1) as client:
    problem = Problem(3, 9, "fsync", "moves")
    assert problem.key == "k3-n9-fsync-moves" and {problem} == {Problem(robots=3, nodes=9)}
    answer = client.next_move(problem, [1, 2, 3], strategy_id=ID)
    assert answer == Answer(Move.FORWARD, True, 5, ID)
    assert client.next_move(problem, occupancy=(1, 0, 1, 0, 0, 1, 0, 0, 0)) == answer
    assert client.next_moves(problem, iter([(3, 2, 1), (2, 2, 2)])) == [
        Answer(Move.BACKWARD, True, 5, ID), Answer(Move.STAY, False, None, ID)]
    assert client.next_moves(problem, []) == []

    summary = client.synthesize(problem, timeout=60, progress=lambda now: (now.phase, now.done))
    assert (summary.classes, summary.winning_classes, summary.worst_cost, summary.worst_start,
            summary.strategy_id, summary.blame, summary.undecided_reason) == (
                12, 11, 5, (0, 3, 3), ID, (), "")
    assert client.synthesize(problem).cached
    row = (0, 0, 0, 3)
    assert client.synthesize(Problem(4, 7, "async", starts=(row,))).blame == (row,)
    assert client.next_move(Problem(3, 7, "async", starts="tower-free"), [0, 1, 3]).gatherable

    assert code_of(client.next_move, problem, [1, 1, 1]) == "INVALID_ARGUMENT"
    assert code_of(client.next_move, problem, [1, 2, 3], strategy_id="x") == "FAILED_PRECONDITION"
    assert code_of(client.synthesize, Problem(30, 1000)) == "RESOURCE_EXHAUSTED"

plain_server = Client(sys.argv[1], tls=Tls(ca=None, certificate=None, key=None), retry_for=0)
assert code_of(plain_server.next_move, problem, [1, 2, 3]) == "UNAVAILABLE"
plain_server.close()

assert strategy_pb2.NextMoveRequest(view=model_pb2.View(gaps=[1])).view.gaps == [1]
assert callable(ringsynth_pb2_grpc.RingSynthStub)
