from functools import cache

import numpy as np
import pytest

from modem.codes import epson
from modem.dsp.audio import RATE
from modem.errors import AllmodeError
from modem.events import DataReceived, Notice, SaveFile
from modem.modes.fax.events import FaxFinished, FaxRows
from modem.ports import Port
from tests.support.fax_chart import chart, correlation, from_png, png
from tests.support.sync_audio import decoded, encoded, listener, play, transmission, with_noise

CHART = chart(24)
PHASING = 5 * RATE


@cache
def fax():
    """From the last seconds of phasing to the end of the stop tone."""
    return encoded("fax", png(CHART))[30 * RATE : -10 * RATE]


def shown(station):
    rows = []
    for event in station.log.of(FaxRows):
        rows[event.first :] = np.frombuffer(event.pixels, np.uint8).reshape(-1, event.width)
    return np.array(rows)


def saved(station):
    station.deliver_events()
    return from_png(station.log.of(SaveFile)[-1].content)


def printed(**parameters):
    station = listener("fax", **parameters)
    play(station, fax(), then_seconds=0)
    return b"".join(event.data for event in station.log.of(DataReceived))


def sent(station):
    (result,) = (each for each in decoded("fax", transmission(station)) if each.image)
    assert result.details["complete"]
    return np.asarray(result.image), result.details


def test_a_picture_grows_and_is_saved():
    station = listener("fax")
    audio = with_noise(fax(), 20)
    assert station.hf.status().state == "STBY RCVE"
    play(station, audio[: 12 * RATE], then_seconds=0)
    assert station.hf.status().state == "SYNC RCVE"
    assert 10 < len(shown(station)) < 15
    play(station, audio[12 * RATE :])
    assert np.array_equal(shown(station), saved(station))
    assert correlation(CHART, saved(station)) > 0.95
    path = station.log.of(SaveFile)[0].path
    assert station.log.of(FaxFinished) == [FaxFinished(Port.HF, 1, path, 24, True)]
    assert station.hf.status().state == "STBY RCVE"


@pytest.mark.parametrize("by", ["command", "mode", "restart"])
def test_a_picture_cut_short_is_saved(by):
    station = listener("fax")
    play(station, fax()[: 12 * RATE], then_seconds=0)
    {
        "command": station.hf.receive_now,
        "mode": lambda: station.set_mode(Port.HF, "navtex"),
        "restart": station.restart,
    }[by]()
    assert correlation(CHART, saved(station)) > 0.95
    assert len(saved(station)) == 13
    assert not station.log.of(FaxFinished)[0].complete


def test_a_long_picture_is_saved_as_it_comes_and_redrawn_in_parts():
    station = listener("fax", fspeed=4)
    station.hf.lock()
    play(station, np.tile(fax()[PHASING : PHASING + 8 * RATE], 4), then_seconds=0)
    assert len(saved(station)) >= 120
    station.log.events.clear()
    station.settings.faxneg = True
    play(station, np.zeros(5000), block=1000, then_seconds=0)
    assert [event.first for event in station.log.of(FaxRows)][:4] == [0, 32, 64, 96]


def test_lock_starts_without_phasing_and_justify_moves_the_edge():
    station = listener("fax")
    with pytest.raises(AllmodeError, match="No picture"):
        station.hf.justify(1)
    station.hf.lock()
    play(station, fax()[PHASING + 3 * RATE // 8 + 348 :][: 8 * RATE], then_seconds=0)
    assert correlation(CHART[1:], shown(station)) < 0.7
    station.hf.justify(4)
    station.hf.finish()
    assert correlation(CHART[1:], saved(station)) > 0.9


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"faxneg": "ON"}, 255 - CHART),
        ({"invert": "ON"}, 255 - CHART),
        ({"leftrite": "OFF"}, CHART[:, ::-1]),
        ({"aspect": 4}, CHART[:, ::2]),
    ],
    ids=str,
)
def test_receive_parameters(parameters, expected):
    station = listener("fax", **parameters)
    play(station, fax(), then_seconds=0)
    assert correlation(expected, saved(station)) > 0.9


def test_retuning():
    station = listener("fax")
    station.hf.retune(1200)
    play(station, encoded("fax", png(CHART), tone=1200)[30 * RATE : -10 * RATE])
    assert correlation(CHART, saved(station)) > 0.95


@pytest.mark.parametrize(
    ("parameters", "shape"),
    [({}, (8, 960)), ({"graphics": 0}, (8, 480)), ({"graphics": 6, "aspect": 4}, (16, 720))],
)
def test_printer_graphics(parameters, shape):
    data = printed(prfax="OFF", **parameters)
    assert data.startswith(epson.CLOSE_SPACING)
    assert data.endswith(epson.USUAL_SPACING)
    dots = np.array(epson.BandReader().feed(data))[: shape[0]]
    rows, columns = (np.arange(n) * full // n for n, full in zip(shape, CHART.shape, strict=True))
    assert correlation(CHART[rows][:, columns] > 170, dots) > 0.75


def test_graphics_are_kept_back_by_prfax_and_spelled_out_by_trace():
    assert printed() == b""
    assert bytes.fromhex(printed(prfax="OFF", trace="ON").decode()) == printed(prfax="OFF")


@pytest.mark.parametrize(
    ("parameters", "rate", "expected"),
    [
        ({"fspeed": 0, "faxneg": "ON"}, 90, 255 - CHART),
        ({"fspeed": 1, "aspect": 4}, 60, CHART[::2, ::2]),
        ({"fspeed": 3, "leftrite": "OFF"}, 180, CHART[:, ::-1]),
        ({"txrev": "ON"}, 120, 255 - CHART),
    ],
    ids=range(4),
)
def test_sending_an_image(parameters, rate, expected):
    station = listener("fax", **parameters)
    station.hf.send_image(png(CHART))
    assert station.hf.status().state == "STBY SEND"
    copy, details = sent(station)
    assert details["lines_per_minute"] == rate
    assert correlation(expected, copy) > 0.85


def test_graphics_from_the_terminal_are_sent_three_times_before_the_stop_tone():
    station = listener("fax")
    rows = 255 * (CHART[::3] > 128).astype(np.uint8)
    station.hf.transmit()
    station.hf.send(epson.band(rows, 3))
    station.hf.receive_now()
    assert correlation(rows.repeat(3, axis=0), sent(station)[0]) > 0.9


def test_a_transmission_is_white_without_graphics_and_stops_with_its_tone():
    station = listener("fax")
    station.hf.transmit()
    audio = play(station, [], then_seconds=40)
    assert station.hf.status().state == "SYNC SEND"
    station.hf.receive_now()
    _, result, stop = decoded("fax", np.concatenate([audio, transmission(station)]))
    assert np.asarray(result.image).mean() > 250
    assert stop.details["tone"] == "stop"


def test_waiting_graphics_push_back_and_are_bounded():
    mode, band = listener("fax").hf, epson.band(CHART[:8], 0)
    mode.send(band * 5)
    assert not mode.room()
    with pytest.raises(AllmodeError, match="flow control"):
        for _ in range(500):
            mode.send(band)


def test_images_that_cannot_be_sent():
    station = listener("fax", watchdog=150)
    with pytest.raises(AllmodeError, match="not an image"):
        station.hf.send_image(b"text")
    station.hf.send_image(png(chart(300)))
    station.deliver_events()
    assert "watchdog" in station.log.of(Notice)[0].text
    assert not station.hf.transmitter.busy


def test_an_image_still_being_read_is_not_sent_after_a_stop():
    station, jobs = listener("fax"), []
    run_job, station.context.run_job = station.context.run_job, lambda *job: jobs.append(job)
    station.hf.send_image(png(CHART))
    station.stop_transmitting()
    run_job(*jobs.pop())
    assert not station.hf.transmitter.busy
