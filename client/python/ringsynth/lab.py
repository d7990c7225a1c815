"""All that the CLI does."""

from ringsynth.arenas import Operating
from ringsynth.explanations import Explaining
from ringsynth.exports import Exporting
from ringsynth.plays import Playing
from ringsynth.proofs import Proving
from ringsynth.sweeps import Sweeping
from ringsynth.verification import Verifying


class Lab(Verifying, Explaining, Playing, Proving, Exporting, Sweeping, Operating):
    """A Client that does all that the CLI does. With no address it starts a private server.

    Interrupting a call cancels its work on the server.
    """
