"""The wizard for PSK31 and PSK63."""

from collections.abc import Iterable

from app.wizards.guide import Order
from app.wizards.guides.keyboard import KeyboardGuide
from app.wizards.questions import Answers, Question

_SPEEDS = {
    "31": "PSK31, the usual one, keeps up with typing.",
    "63": "PSK63 is twice as fast, and needs twice the power. Contests use it.",
}


class PskGuide(KeyboardGuide):
    name = "psk31"
    about = (
        "PSK31 sends what you type on one tone, by turning its wave upside down 31 times a second "
        "at most. It is so narrow that a few watts cross an ocean.\n\n"
        "Stations take turns, and nothing is checked. Look for them just above 14070 kHz, in USB."
    )
    diagram = """
strength    ████████████▆▂▆██████████▆▂▆████▆▂▆██████████
bits            1    1   0     1      0      0      1

scope       an upright line when it is on tune
"""
    line = "CQ de Test, 599 k"

    def questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield Question("speed", "Speed (baud)", "", "31", options=_SPEEDS)

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            "Too much audio: an overdriven radio spreads PSK over its neighbours. Switch off the "
            "speech processor, and turn XMITLVL down until the radio's ALC meter stays still."
        )
        yield "Capitals are slow: small letters have the short codes, and go half as fast again."
        yield "Wrong speed: a signal twice as wide as the others is PSK63. F10 changes speed."

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield from self.saving()
        yield Order(f"{self.name.upper()} {answers['speed']}", "put the HF radio in PSK")

    def tuning(self) -> str:
        return "Press F4, then click a narrow trace or press S. The scope shows an upright line."
