"""Finds the decoder or encoder for a mode, importing only that one.

A mode's module has `decoder(mode, options)` and, if it can send, `encode(mode, content, options)`.
"""

from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from modem.declaration import Ability, Codec
from modem.errors import AllmodeError
from modem.mode_table import MODES
from modem.ports import Port

if TYPE_CHECKING:
    from modem.dsp.audio import Samples
    from modem.signals.base import Decoder, SignalOptions

_IN_ORDER = sorted(MODES.values(), key=lambda m: (Port.VHF not in m.ports, m.has(Ability.PICTURES)))
ENCODE_MODES = tuple(codec.name for mode in _IN_ORDER for codec in mode.codecs)
_CODECS = {codec.name: codec for mode in _IN_ORDER for codec in mode.codecs}
_CODECS["auto"] = Codec("auto", "auto", "", identified=False)
_CODECS["all"] = Codec("all", "skimmer.decoder", "", identified=False)
DECODE_MODES = tuple(_CODECS)
TRIALS = {c.name: f"modem.signals.trials.{c.module}" for c in _CODECS.values() if c.identified}


def _module(mode: str, known: tuple[str, ...]) -> ModuleType:
    if mode not in known:
        raise AllmodeError(f"There is no mode {mode!r}", f"Use one of {', '.join(known)}.")
    return import_module(f"modem.signals.{_CODECS[mode].module}")


def unused(mode: str, options: "SignalOptions") -> list[str]:
    """The options that were given and mean nothing in this mode."""
    used = _CODECS[mode].options.split()
    return [name for name, value in vars(options).items() if value and name not in used]


def decoder(mode: str, options: "SignalOptions") -> "Decoder":
    return _module(mode, DECODE_MODES).decoder(mode, options)


def encode(mode: str, content: bytes, options: "SignalOptions") -> Iterator["Samples"]:
    """Full-scale audio for the content of an input file: frame lines, text or an image."""
    return _module(mode, ENCODE_MODES).encode(mode, content, options)
