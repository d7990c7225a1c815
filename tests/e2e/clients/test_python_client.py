"""The Python client's batches and deadlines."""

import pytest

from ringsynth import Client, Problem, RingSynthError


def test_a_batch_of_more_than_4_mib_is_split(start_server):
    server = start_server("--log-level=debug")
    views = [[490 + i, 508 - i, *range(482, 499), 652] for i in range(3)]
    with Client(server.address, timeout=None) as client:
        answers = [client.next_move(Problem(20, 10_000), view) for view in views]
        assert client.next_moves(Problem(20, 10_000), views * 33_333) == answers * 33_333
    assert server.log().count("BatchNextMove") == 2


def test_a_batch_is_split_for_a_lower_limit_and_errors_keep_their_place(start_server):
    server = start_server("--max-message-size=200")
    views = [[1, 2, 4], [4, 2, 1], [0, 0, 7]]
    with Client(server.address, retry_for=None) as client:
        answers = [client.next_move(Problem(3, 10), view) for view in views]
        assert client.next_moves(Problem(3, 10), views * 50) == answers * 50
        assert client.next_moves(Problem(3, 10), []) == []
        with pytest.raises(RingSynthError, match=r"INVALID_ARGUMENT: views\[150\]"):
            client.next_moves(Problem(3, 10), views * 50 + [[1, 1, 1]])
        with pytest.raises(RingSynthError, match="RESOURCE_EXHAUSTED"):
            client.next_moves(Problem(3, 10), [[1] * 300])
