"""Makes running traffic of the ARQ blocks that a third station hears, repeats and all."""

from modem.codes.amtor.ccir476 import ALPHA, LETTER_OF, RQ
from modem.codes.amtor.identity import Block


class ArqMonitor:
    def __init__(self) -> None:
        self._last: Block = ()
        self._last_request: int | None = None
        self._call = ""

    def take(self, block: Block, request: int | None) -> Block | str:
        """The words that are new, or the letters of a selective call once it is whole."""
        call, self._call = self._call, ""
        letters = "".join(LETTER_OF.get(word, "") for word in block)
        fillers = [place for place, word in enumerate(block) if word in (RQ, ALPHA)]
        if len(letters) == 3 and len(call) == 4:
            self._last, self._last_request = block, None
            return call + letters
        if len(letters) == 2 and fillers:
            return self._continue_call(call, letters, fillers[0])
        if fillers:
            return ()
        # Equal blocks are a repeat unless the receiving station is heard to ask for the next.
        asked_anew = None not in (request, self._last_request) and request != self._last_request
        if block == self._last and not asked_anew:
            self._last_request = self._last_request or request
            return ()
        self._last, self._last_request = block, request
        return block

    def _continue_call(self, call: str, letters: str, filler_place: int) -> Block | str:
        if filler_place == 1:
            self._call = letters
        elif len(call) == 2 and filler_place == 2:
            return call + letters
        elif len(call) in (2, 4):
            self._call = call[:2] + letters
        return ()
