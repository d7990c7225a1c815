"""Proofs for every ring, and rules that are learned. proof.proto documents each field."""

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Callable, Literal, Optional, Union

from ringsynth.algorithms import Rules, wire_file, written
from ringsynth.connection import RingSynthError, events
from ringsynth.display import Judged
from ringsynth.files import PathLike
from ringsynth.frames import frame
from ringsynth.model import Gaps, Multiplicity, Scheduler
from ringsynth.notices import warn
from ringsynth.proof_folder import CERTIFICATE, ProofFolder
from ringsynth.runs import Run, run_in
from ringsynth.session import Session
from ringsynth.v1.proof_pb2 import GeneralizeRequest, ProveRequest
from ringsynth.values import Value, Verdict, Word
from ringsynth.verification import CostMismatch
from ringsynth.wire import constant, decode, start_set

if TYPE_CHECKING:
    from ringsynth.frames import DataFrame


class ObligationResult(Word):
    PROVED = "proved"
    BROKEN = "broken"
    OPEN = "open"


@dataclass(frozen=True, repr=False)
class Obligation(Value):
    name: str
    result: ObligationResult
    claim: str = field(repr=False)
    # If broken: by this class.
    nodes: Optional[int]
    gaps: Gaps

    def __str__(self) -> str:
        return f"{self.name}: {self.result}" + (f" by {self.gaps}" if self.gaps else "")


@dataclass(frozen=True, repr=False)
class Certificate(Value):
    """The size of a proof by regions."""

    cells: int
    regions: int
    steps: int


@dataclass(frozen=True, repr=False)
class Proof(Judged):
    """The verdict is on the rings of `nodes_condition`, from the starts of `start_lines`.

    Where those are empty, that is all of them. Periodic and edge-edge classes are no starts
    unless `symmetric_starts`.
    """

    verdict: Verdict
    robots: int
    scheduler: Scheduler
    multiplicity: Optional[Multiplicity]
    nodes_condition: str
    start_lines: tuple[str, ...]
    symmetric_starts: bool
    optimal: Optional[bool]
    excess: Optional[CostMismatch]
    counterexample: Optional[Run]
    undecided_reason: str
    certificate: Optional[Certificate]
    obligations: tuple[Obligation, ...]
    warnings: tuple[str, ...]
    starts_from_file: bool = False
    # If so, the verdict is on freedom from collisions, and not on gathering.
    collision_free: bool = False

    def to_frame(self) -> "DataFrame":
        """A row for each obligation."""
        return frame(Obligation, self.obligations)


@dataclass(frozen=True, repr=False)
class Round(Value):
    """New rules were learned, or the prover has refuted the last ones."""

    number: int
    classes: int
    rule_count: int
    refuted_on_nodes: Optional[int]


@dataclass(frozen=True, repr=False)
class Generalization(Judged):
    """If UNDECIDED, the rules are verified up to `last_checked_nodes`, and not proved."""

    verdict: Verdict
    robots: int
    scheduler: Scheduler
    rule_count: int
    # The rule file. Its first comment says what is known of it.
    text: str
    nodes_condition: str
    start_lines: tuple[str, ...]
    last_checked_nodes: int
    undecided_reason: str
    starts_left_out: int = 0

    @property
    def rules(self) -> Rules:
        return Rules(self.text, f"learned-k{self.robots}.rules")


class Proving(Session):
    def prove(self, rules: Union[Rules, "os.PathLike[str]"], *,
              scheduler: Optional[Scheduler] = None, collision_free: bool = False,
              export: Optional[PathLike] = None, timeout: Optional[float] = None) -> Proof:
        """Proves that a rule file gathers on rings of every size.

        `export` names a folder for the obligations and any certificate, as in the CLI.
        """
        source = written(rules)
        if not isinstance(source, Rules):
            raise TypeError("a proof for every ring needs a rule file; a function or a dict can "
                            "only be verified ring by ring")
        request = _proof_request(source.under(scheduler))
        request.collision_free = collision_free
        request.export_scripts = request.export_certificate = export is not None
        folder = None if export is None else ProofFolder(export)

        def read(request: Any, **options: Any) -> tuple[Any, dict[str, str]]:
            texts: dict[str, str] = {}
            pieces: list[str] = []
            with events(self._stub.Prove, request, options) as stream:
                for event in stream:
                    if event.HasField("report"):
                        whole = {CERTIFICATE: "".join(pieces)} if pieces else {}
                        return event.report, texts | whole
                    if event.HasField("script"):
                        texts[event.script.name] = event.script.text
                    elif event.HasField("certificate_piece"):
                        pieces.append(event.certificate_piece.text)
            raise RingSynthError("DATA_LOSS", "the server sent no verdict")

        report, texts = self._call(read, request, timeout)
        # An older server ignores these two.
        if request.robots not in (0, report.robots):
            raise RingSynthError("INVALID_ARGUMENT", f"the rules are for {report.robots} robots, "
                                                     f"but robots is {request.robots}")
        if collision_free and not report.collision_free:
            raise RingSynthError("UNIMPLEMENTED", "the server is too old for collision_free")
        proof = decode(Proof, report, counterexample=run_in(self, report, "counterexample"))
        if folder is not None:
            names = [each.name for each in proof.obligations]
            warn(folder.replace(names + ([CERTIFICATE] if proof.certificate else []), texts))
        warn(proof.warnings)
        return proof

    def generalize(self, robots: int, scheduler: Scheduler = "fsync", *,
                   starts: Optional[Literal["tower-free"]] = None, timeout: Optional[float] = None,
                   progress: Optional[Callable[[Round], object]] = None) -> Generalization:
        """Learns a short rule file from small rings, and proves it for all."""

        def read(request: Any, **options: Any) -> Generalization:
            with events(self._stub.Generalize, request, options) as stream:
                for event in stream:
                    if event.HasField("result"):
                        return decode(Generalization, event.result, text=event.result.rules)
                    if progress is not None and event.HasField("round"):
                        progress(decode(Round, event.round))
            raise RingSynthError("DATA_LOSS", "the server sent no rules")

        request = GeneralizeRequest(robots=robots, scheduler=constant("scheduler", scheduler),
                                    starts=start_set(starts or ()))
        result: Generalization = self._call(read, request, timeout)
        # A server that predates the field answers for other starts.
        if starts and robots > 2 and all(line.startswith("start not")
                                         for line in result.start_lines):
            raise RingSynthError("UNIMPLEMENTED", "the server is too old for starts")
        return result


def _proof_request(rules: Rules) -> Any:
    said = dict(rules.overrides)
    scheduler = said.pop("scheduler", None)
    robots = said.pop("robots", 0)
    if said:
        raise ValueError(f"a proof takes the {' and '.join(said)} from the file, not from under()")
    return ProveRequest(file=wire_file(rules), robots=robots,
                        scheduler=scheduler and constant("scheduler", str(scheduler)))
