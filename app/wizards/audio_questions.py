"""The questions about a port's audio, and how their answers and the setting stand to each other."""

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from app.wizards.hardware import Hardware
from app.wizards.questions import Answers, Question
from modem.devices.resample import HIGHEST_RATE, LOWEST_RATE
from modem.devices.sound.spec import CardSpec, LiveSpec, parse_audio_spec
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.kinds import Number, Text

NONE, SDR = "none", "an SDR"
_SAME = "the same card"
_RADIOS = {
    "VHF": "An FM radio, for packet and the serial data modes.",
    "HF": "An SSB radio, for RTTY, Morse, AMTOR, NAVTEX, fax and slow packet.",
}
_FEEDS = {
    "udp": "As Gqrx and SDR++ send it.",
    "pipe": "A named pipe, which one program after another may write to.",
    "stdin": "From now on, start as in `rtl_fm -f 144.8M -s 48000 | allmode`.",
}
_SIDES = {
    "mono": "The usual wiring.",
    "left": "One stereo card can serve two radios, one on each side.",
    "right": "One stereo card can serve two radios, one on each side.",
}


def questions(hardware: Hardware, port: Port, home: Path) -> Iterator[Question]:
    def feed(*kinds: str) -> Callable[[Answers], bool]:
        return lambda answers: answers["input"] == SDR and answers["feed"] in kinds

    cards = hardware.found.cards
    heard = "The sound card that the radio's speaker or data socket is wired to."
    sources = {card.name: heard for card in cards if card.inputs} | {
        SDR: "Live audio from another program: signed 16-bit mono.",
        NONE: "No radio on this port.",
    }
    sent = "The sound card that the radio's microphone or data socket is wired to."
    sinks = {card.name: sent for card in cards if card.outputs}
    pipe = r"\\.\pipe\allmode" if sys.platform == "win32" else str(home / "sdr.pipe")

    yield Question("radio", "Which radio", "", port.name, options=_RADIOS)
    yield Question("input", "Audio from the radio", "", NONE, options=sources)
    yield Question("feed", "It comes by", "", "udp", None, _FEEDS, asked=feed(*_FEEDS))
    for kind, label, hint, usual in (
        ("udp", "UDP port", "PORT for this computer alone, or HOST:PORT.", "7355"),
        ("pipe", "Pipe", "It is made if it is not there.", pipe),
    ):
        yield Question(kind, label, hint, usual, Text(200), asked=feed(kind), check=_check_feed)
    yield Question(
        "rate",
        "Samples a second",
        "As the SDR program is set. A wrong rate makes every tone wrong.",
        "48000",
        Number(LOWEST_RATE, HIGHEST_RATE),
        asked=feed(*_FEEDS),
    )
    yield Question(
        "sdr_output",
        "Audio to the radio",
        "",
        NONE,
        options={NONE: "Listen only. To transmit too, choose a transmitter's sound card.", **sinks},
        asked=feed(*_FEEDS),
    )
    yield Question(
        "output",
        "Audio to the radio",
        "",
        _SAME,
        options={_SAME: "The usual wiring.", **sinks},
        asked=lambda answers: answers["input"] not in (NONE, SDR),
    )
    yield Question("side", "Channel", "", "mono", None, _SIDES, asked=_has_card)


def setting(answers: Answers) -> str:
    heard, sent = answers["input"], answers["output"]
    if heard == SDR:
        name = f"{_feed(answers)}@{answers['rate']}"
        name += f"+{answers['sdr_output']}" * _has_card(answers)
    else:
        name = heard if sent in (heard, _SAME) else f"{heard}+{sent}"
    return name if answers["side"] == "mono" else f"{name}:{answers['side']}"


def sending_card(answers: Answers) -> str:
    """It is this card's radio that has to be keyed."""
    sent = answers.get("sdr_output" if answers.get("input") == SDR else "output", NONE)
    return answers["input"] if sent == _SAME else sent


def answers_for(text: str, hardware: Hardware) -> dict[str, str]:
    """The answers that give this setting. There are none if its card is not there."""
    spec = None
    with suppress(AllmodeError):
        spec = parse_audio_spec(text)
    card = spec.output if isinstance(spec, LiveSpec) else spec
    sink, answers = None, {}
    if isinstance(card, CardSpec):
        sink = hardware.card_named(card, output=True)
        answers["side"] = "mono" if card.side is None else "right" if card.side else "left"
    if isinstance(spec, LiveSpec):
        feed = "pipe" if isinstance(spec.source, Path) else "udp" if spec.source else "stdin"
        answers |= {"input": SDR, "feed": feed, feed: str(spec.source), "rate": str(spec.rate)}
        return answers | {"sdr_output": sink.name if sink else NONE}
    if isinstance(spec, CardSpec) and (source := hardware.card_named(spec)):
        output = sink.name if sink and sink != source else _SAME
        return answers | {"input": source.name, "output": output}
    return {}


def port_to_set_up(hardware: Hardware, audio: Pair[str]) -> Port:
    """The one that suits an interface that is new, if that port is free."""
    used = {port: answers_for(audio[port], hardware).get("input") for port in Port}
    new = [each for each in hardware.interfaces if each.card.name not in used.values()]
    if not new:
        return Port.HF if used[Port.HF] and not used[Port.VHF] else Port.VHF
    usual = new[0].usual_port
    return usual.other if used[usual] and not used[usual.other] else usual


def proposal(hardware: Hardware, audio: Pair[str], port: Port) -> Answers:
    """What the port has already, or else the likeliest card that the other port leaves."""
    if present := answers_for(audio[port], hardware):
        return present
    taken = answers_for(audio[port.other], hardware).get("input")
    interfaces = sorted(hardware.interfaces, key=lambda each: each.usual_port is not port)
    others = sorted(hardware.found.cards, key=lambda card: not (card.usb or "USB" in card.name))
    cards = [*(each.card for each in interfaces), *others]
    return {"input": next((c.name for c in cards if c.inputs and c.name != taken), NONE)}


def _has_card(answers: Answers) -> bool:
    return answers["sdr_output" if answers["input"] == SDR else "input"] != NONE


def _feed(answers: Answers) -> str:
    kind = answers["feed"]
    return kind if kind == "stdin" else f"{kind}:{answers[kind]}"


def _check_feed(answers: Answers) -> str:
    spec = parse_audio_spec(f"{_feed(answers)}@48000")
    return "" if isinstance(spec, LiveSpec) and not spec.output else "Leave out the +."
