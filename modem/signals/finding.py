"""What identification has found out about a signal."""

from dataclasses import dataclass, field

from modem.signals.base import SignalOptions

LISTEN_SECONDS = 10
SURE_ENOUGH = 0.6  # to name a signal
BEYOND_DOUBT = 0.85
LIKELY = 0.3  # to believe that it is of a mode that is expected
NOISE = "noise"


@dataclass(frozen=True)
class Finding:
    kind: str  # for people: "Baudot", "AMTOR ARQ", "noise"
    confidence: float
    mode: str = ""  # as `decode --mode` takes it; empty if nothing can copy the signal
    options: SignalOptions = field(default_factory=SignalOptions)
    speed_unit: str = "baud"
    width_hz: float = 0.0  # of a signal that has no mode
    peaks_hz: tuple[float, ...] = ()  # and its strongest tones
    start_seconds: float = 0.0  # from where in the clip it made sense

    @property
    def tones(self) -> tuple[float, ...]:
        options = self.options
        return tuple(hz for hz in (options.tone, options.mark, options.space) if hz)

    @property
    def centre_hz(self) -> float:
        return sum(self.tones) / max(len(self.tones), 1)

    @property
    def worth(self) -> tuple[bool, float]:
        """For choosing between findings: any that can be copied beats one that cannot."""
        return bool(self.mode), self.confidence

    @property
    def details(self) -> dict[str, object]:
        facts = {"signal": self.kind, "mode": self.mode, "confidence": self.confidence}
        measured = vars(self.options) | {"width_hz": self.width_hz, "tones_hz": self.peaks_hz}
        return facts | {name: value for name, value in measured.items() if value}

    @property
    def description(self) -> str:
        options, peaks = self.options, [f"{hertz:.0f}" for hertz in self.peaks_hz]
        parts = [
            self.kind,
            options.baud and f"{options.baud:.4g} {self.speed_unit}",
            options.framing,
            options.mark and f"mark {options.mark:.0f} Hz, space {options.space:.0f} Hz",
            options.wpm and f"{options.wpm:.0f} WPM",
            self.width_hz and f"{self.width_hz:.0f} Hz wide around {options.tone:.0f} Hz",
            not self.width_hz and options.tone and f"tone {options.tone:.0f} Hz",
            peaks and f"tone{'s' * (len(peaks) > 1)} at {', '.join(peaks)} Hz",
        ]
        return ", ".join(str(part) for part in parts if part)

    def __str__(self) -> str:
        return f"{self.description} (confidence {min(self.confidence, 0.99):.2f})"
