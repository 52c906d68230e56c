"""What every decoder and encoder has in common."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Protocol, cast

from modem.codes.baudot import Alphabet, BaudotOptions
from modem.dsp.audio import Samples

if TYPE_CHECKING:
    from PIL.Image import Image


@dataclass(frozen=True, kw_only=True)
class SignalOptions:
    """How a signal differs from its mode's usual form; None takes the mode's default."""

    baud: float | None = None
    mark: float | None = None
    space: float | None = None
    tone: float | None = None
    wpm: float | None = None
    invert: bool = False
    framing: str | None = None
    fec: str | None = None
    usos: bool | None = None  # unshift on space
    figures: str | None = None  # "us" or "ita2"
    slide: float | None = None  # a fax picture to the left, in percent of its width

    def tones(self, usual_mark: float, usual_space: float) -> tuple[float, float]:
        """Mark and space, not yet inverted. One alone keeps the shift; `tone` is the centre."""
        shift = usual_space - usual_mark
        mark = usual_mark if self.tone is None else self.tone - shift / 2
        if self.mark is not None:
            mark = self.mark
        elif self.space is not None:
            mark = self.space - shift
        return mark, mark + shift if self.space is None else self.space

    def baudot(self, usual_figures: str) -> BaudotOptions:
        return BaudotOptions(
            alphabet=Alphabet.with_figures(self.figures or usual_figures),
            unshift_on_space=bool(self.usos),
            figs_after_space=self.usos is not False,
        )


@dataclass(frozen=True)
class Decoded:
    """One result. `kind` is "frame" (a line), "text" (running text), "image" or "note".

    A "remark" is for the operator, and is no part of what was copied.
    """

    kind: str
    text: str = ""
    data: bytes = b""
    details: Mapping[str, object] = field(default_factory=dict)
    image: "Image | None" = None

    def later_by(self, seconds: float) -> "Decoded":
        """For a receiver that began this long after the audio did."""
        if "time" not in self.details:
            return self
        time = round(cast(float, self.details["time"]) + seconds, 3)
        return replace(self, details={**self.details, "time": time})


class Decoder(Protocol):
    """It may also have `fit`, from 0 to 1, for how well its latest text suited the signal, and
    `busy`, for while it is gathering a result that takes long. They spare `decode` a search.
    """

    def feed(self, samples: Samples) -> Iterable[Decoded]:
        """Take the next audio, in blocks of any size."""

    def flush(self) -> Iterable[Decoded]:
        """The audio has ended: give up whatever is still held."""
