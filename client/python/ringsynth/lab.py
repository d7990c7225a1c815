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

    An address may be host:port, unix:PATH, http:// or https://, as in the CLI. A private server has
    the CLI's cache and limits, and logs to the logger "ringsynth". Client(lab.address) reaches it
    from the same process. It ends on close(), when the lab and the results that need it for their
    pictures are dropped, and when Python ends in any way. A Summary does not keep it running.

    Calls about a strategy take a `strategy_id`. Without one, the first strategy that answers is
    pinned until evict().

    Interrupting a call cancels its work on the server, and so does an exception in a `progress`
    function. Only a solve that was started for a single view, as by move() or explain(), goes on.
    In explain(), simulate(), play() and graph(), an interrupt in the instant that gRPC takes to
    start the call can leave it running or block the lab; make a new lab then.
    """
