#!/usr/bin/env python3
"""One robot's controller.

Each line of input is a look: the gaps that the sensors report, such as "1 2 4".
Each line of output is the move, and the fleet's remaining cost ("-" if there is none).

Usage: controller.py ADDRESS ROBOTS NODES fsync|ssync|async [STRATEGY_ID]
"""

import os
import sys
from typing import cast, get_args

from ringsynth import Client, Problem, RingSynthError, Scheduler


def main() -> None:
    if len(sys.argv) not in (5, 6) or sys.argv[4] not in get_args(Scheduler):
        sys.exit(__doc__)
    problem = Problem(int(sys.argv[2]), int(sys.argv[3]), cast(Scheduler, sys.argv[4]))
    strategy_id = sys.argv[5] if len(sys.argv) == 6 else ""
    with Client(sys.argv[1], token=os.environ.get("RINGSYNTH_TOKEN")) as client:
        for look in sys.stdin:
            try:
                answer = client.next_move(problem, [int(gap) for gap in look.split()],
                                          strategy_id=strategy_id)
            except (RingSynthError, ValueError) as error:
                sys.exit(str(error))
            print(answer.move.value, "-" if answer.cost is None else answer.cost, flush=True)


if __name__ == "__main__":
    main()
