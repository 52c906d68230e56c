"""What may be said to a BBS that forwards mail, in the plain dialogue of W0RLI and WA7MBL.

A BBS strikes a message off its list when its offer is answered with N or R, and when its text is
followed by a line that ends in ">". LinBPQ heeds an N at any time.
"""

import re

SYSTEM_ID = "[ALLMODE-1-HM$]"  # hierarchical addresses, and IDs on personal mail and bulletins
ALREADY_STORED = "NO - ALREADY RECEIVED"
MOST_DEFERRED = 40  # in one call; FBB has room to note 50

_SYSTEM_ID = re.compile(r"\[(?P<program>[^-]*)-.*\]")
# FBB knows LATER. LinBPQ passes over it, and keeps a message that it has not been asked for.
_KEEP_DEFERRED_MAIL = ("FBB", "BPQ")


class Forwarder:
    """A caller that has sent a system identifier."""

    def __init__(self, program: str) -> None:
        self._can_defer = program in _KEEP_DEFERRED_MAIL
        self._deferrals = 0
        self._deferred: set[str] = set()  # since a message was last taken

    @classmethod
    def introduced_by(cls, line: str) -> "Forwarder | None":
        match = _SYSTEM_ID.fullmatch(line)
        return cls(match["program"]) if match else None

    def accept(self, invitation: str) -> str:
        self._deferred.clear()  # LinBPQ may offer personal mail again after each bulletin
        return f"OK - {invitation}"

    def defer(self, offer: str, why: str) -> str | None:
        """The answer that makes it keep this message and offer the next, if there is one."""
        if not self._can_defer or offer in self._deferred or self._deferrals >= MOST_DEFERRED:
            return None
        self._deferrals += 1
        self._deferred.add(offer)
        return f"LATER - {why}"


def no_receipt(line: str) -> str:
    """The line, such that no BBS takes it for a prompt or an answer."""
    return "*** " * line.startswith(("N", "O", "R")) + line.rstrip("> ")
