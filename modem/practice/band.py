"""What the operator's two radios hear in practice, in place of sound cards."""

from modem.devices.channel import SimulatedChannel
from modem.dsp.audio import Samples
from modem.ports import Pair, Port
from modem.practice.hf import SPOTS, HfBand
from modem.practice.packet_partners import populate

_VHF_SNR_DB = 20


class PracticeBand:
    def __init__(self, seed: int = 0) -> None:
        self.hf = HfBand(seed)
        self._vhf = SimulatedChannel(snr_db=_VHF_SNR_DB, seed=seed)
        self._operator = self._vhf.tap(Port.VHF)
        self.far_end = populate(self._vhf, self._operator, seed)

    @property
    def dial_hz(self) -> int:
        return self.hf.dial_hz

    def turn_dial(self, hertz: float) -> None:
        """Turn the HF dial by this much. Up raises the pitch of every signal."""
        self.hf.turn_dial(hertz)

    def next_signal(self) -> None:
        """Turn the HF dial nearly to the next signal along the band."""
        self.hf.approach(SPOTS[(SPOTS.index(self.hf.nearest) + 1) % len(SPOTS)])

    def exchange(self, sent: Pair[Samples], wall: float | None = None) -> Pair[Samples]:
        """Take what the station sent in the last block, and give what it hears in the next."""
        self._operator.sending = sent.vhf
        self._vhf.step(wall)
        return Pair(self.hf.exchange(sent.hf), self._operator.heard)
