"""Many signals in one passband, through real audio."""

import numpy as np

from modem.devices.audio_file import AudioFile
from modem.dsp.audio import RATE
from modem.signals.base import SignalOptions
from modem.signals.skimmer.listing import listed
from modem.signals.skimmer.skimmer import STEP_SAMPLES, Skimmer
from tests.support.crowded_band import Sender, mixed, rows_of, skim
from tests.support.foreign_signals import foreign_signal
from tests.support.impairments import mistuned
from tests.support.peers import recording

CQ = "CQ CQ DE W1DEMO W1DEMO K"
# The file, its rate if it is raw, its centre, where it is moved to, and its mode and text.
OFF_THE_AIR = (
    ("psk31/na4m.wav", None, 1009, 600, "psk31", "CQ CQ CQ de NA4M"),
    ("navtex/mondolfo_11025.raw", 11025, 1000, 1000, "navtex", "ZCZC EE39 062040 UTC NOV 21"),
    ("cw/farnsworth_15_first18s.wav", None, 604, 1400, "cw", "A BIG BLACK BUG"),
    ("rtty/w8ii.wav", None, 2000, 1800, "rtty", "CQ CQ DE W8II W8II CQ CQ DE W8II W8II CQ K"),
    ("rtty/dwd_50_450.wav", None, 1977, 2500, "rtty", "CQ CQ CQ DE DDK2 DDH7 DDK9"),
)


def words(text):
    return " ".join(text.split())


def moved(name, rate, centre, to):
    with AudioFile(str(recording(name)), raw_rate=rate) as file:
        audio = np.concatenate(list(file.blocks()))[: 19 * RATE]
    audio = mistuned(to - centre)(audio, None)
    return (0.05 * audio / audio.std()).astype(np.float32)


def play(skimmer, audio):
    for step in audio[: len(audio) // STEP_SAMPLES * STEP_SAMPLES].reshape(-1, STEP_SAMPLES):
        skimmer.step(step)


def test_recordings_that_are_mixed_into_one_passband_are_all_copied():
    rows = skim(mixed([moved(*each[:4]) for each in OFF_THE_AIR]))
    for *_, hertz, mode, text in OFF_THE_AIR:
        here = [row for row in rows if abs(row.hz - hertz) < 40 and row.mode == mode]
        assert text in words("".join(row.text for row in here)), rows


def test_a_weak_signal_between_strong_ones_is_copied_from_its_start():
    senders = [
        Sender("cw", SignalOptions(tone=780, wpm=30), "CQ DE W1DEMO K", 25),
        Sender("rtty", SignalOptions(tone=1000), CQ, -3, start=1.5),
        Sender("psk31", SignalOptions(tone=1225), "cq de w1demo k", 25),
    ]
    rows = skim(mixed([each.audio() for each in senders]))
    assert len(rows) == len(senders)
    for sender in senders:
        (row,) = rows_of(sender, rows)
        assert sender.text in row.text
        assert row.listed_at - sender.start < 10


def test_harmonics_and_key_clicks_get_no_row():
    time = np.arange(10 * RATE) / RATE
    sent = Sender("cw", SignalOptions(tone=600, wpm=30), CQ).audio()[: len(time)]
    is_down = np.abs(sent).reshape(-1, 80).max(axis=1).repeat(80) > sent.max() / 2
    wave = is_down * np.sin(2 * np.pi * 600 * time)
    (row,) = skim(mixed([0.3 * np.tanh(1.5 * wave) + 0.03 * wave**2]))
    assert (row.hz, row.mode) == (600, "cw")


def test_noise_and_silence_get_no_row():
    assert not skim(np.pad(mixed([], 10), (3 * RATE, 3 * RATE)))


def test_a_signal_of_no_mode_of_ours_is_listed_without_text():
    rows = skim(foreign_signal("MFSK", 1, seconds=6))
    assert {(row.mode, row.text) for row in rows} == {("", "")}


def test_a_row_outlasts_a_pause_takes_a_short_reply_and_at_last_ages_out():
    call = Sender("rtty", SignalOptions(tone=1000), CQ)
    reply = Sender("rtty", SignalOptions(tone=1005), " N0CALL", start=10)
    skimmer, audio = Skimmer(), mixed([call.audio(), reply.audio()], 18)
    play(skimmer, audio[: 10 * RATE])
    (paused,) = (listed(each, "N0CALL") for each in skimmer.channels)
    assert (paused.call, paused.is_cq, paused.is_for_us) == ("W1DEMO", True, False)
    assert not paused.on_air
    assert abs(paused.snr_db - call.snr_db) <= 2
    play(skimmer, audio[10 * RATE :])
    (answered,) = (listed(each, "N0CALL") for each in skimmer.channels)
    assert (answered.number, answered.is_for_us) == (paused.number, True)
    skimmer.channels[0].heard_at -= 1500
    play(skimmer, audio[-RATE:])
    assert not skimmer.channels


def test_another_speed_that_follows_without_a_pause_is_noticed():
    first = Sender("rtty", SignalOptions(tone=1000), CQ)
    start = len(first.audio()) / RATE
    text = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG " * 4 + "AND THAT IS THE END"
    second = Sender("rtty", SignalOptions(tone=1000, baud=75), text, start=start)
    (row,) = skim(mixed([first.audio(), second.audio()]))
    assert row.text.startswith(CQ)
    assert row.text.endswith(text[-80:])


def test_with_time_for_fewer_signals_the_strongest_are_kept():
    senders = [
        Sender("rtty", SignalOptions(tone=800), CQ, 8),
        Sender("rtty", SignalOptions(tone=1600), CQ[::-1], 20, 0.3),
    ]
    skimmer, audio = Skimmer(), mixed([each.audio() for each in senders])
    play(skimmer, audio[: 4 * RATE])
    assert len(skimmer.copying) == 2
    skimmer.most = 1
    play(skimmer, audio[4 * RATE :])
    assert skimmer.is_full
    assert [round(each.hz, -1) for each in skimmer.copying] == [1600]
