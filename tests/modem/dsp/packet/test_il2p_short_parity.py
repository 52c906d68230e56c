"""IL2P as Dire Wolf sends it with `-I 0`."""

import numpy as np
import pytest

from modem.codes import il2p, il2p_header
from modem.codes.reed_solomon import ReedSolomon
from modem.dsp.packet.signal import BELL_202, G3RUH_9600
from tests.support.packet_audio import UI_HEADER, receive, transmit

# The sizes of a payload's blocks, and the parity bytes of each.
LAYOUTS = {5: ([5], 2), 61: ([61], 2), 62: ([62], 4), 185: ([185], 6), 249: ([125, 124], 6)}


def with_short_parity(frame, crc):
    header, payload = il2p_header.split(frame, reserved_bit=0)
    sizes, parity = LAYOUTS[len(payload)]
    packet = il2p.SYNC.to_bytes(3) + il2p._protect(header, ReedSolomon(2, 0))
    for size in sizes:
        packet += il2p._protect(payload[:size], ReedSolomon(parity, 0))
        payload = payload[size:]
    return il2p.to_bits(packet)


@pytest.mark.parametrize("signal", [BELL_202, G3RUH_9600], ids=["1200", "9600"])
def test_frames_back_to_back_are_all_heard(monkeypatch, signal):
    monkeypatch.setattr(il2p, "encode", with_short_parity)
    frames = [UI_HEADER + np.random.default_rng(size).bytes(size) for size in LAYOUTS]
    heard = receive(signal, transmit(signal, frames, "IL2P"))
    assert [(frame.data, frame.repaired) for frame in heard] == [(f, False) for f in frames]


def test_a_ruined_block_with_full_parity_does_not_pass_for_a_short_one():
    rng, header = np.random.default_rng(1), il2p_header.Header(UI_HEADER, 60, False)
    blocks = rng.integers(2, size=(200, il2p.payload_bits(header)), dtype=np.uint8)
    assert not any(il2p.decode_payload(header, bits, short=True) for bits in blocks)
