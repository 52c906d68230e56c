import time

from modem.dsp.audio import Effort
from modem.engine import load
from modem.engine.load import Load
from modem.station import Station
from tests.support.engine import engine_in


def run(meter, start, seconds, share):
    notices = (meter.add(start + step / 10, share / 10) for step in range(seconds * 10))
    return [notice.text for notice in notices if notice]


def test_detectors_are_shed_under_load_and_come_back_slowly():
    meter = Load()
    assert run(meter, 0, 100, 0.6) == []
    assert len(told := run(meter, 100, 100, 1.0)) == 3 and "fewest" in told[-1]
    assert meter.effort is Effort.LIGHT
    assert len(run(meter, 200, 100, 0.1)) == 1
    assert meter.effort is Effort.MEDIUM
    run(meter, 300, 100, 0.1)
    assert meter.effort is Effort.FULL


def test_a_suspension_is_not_load():
    meter = Load()
    run(meter, 0, 10, 0.1)
    assert meter.add(500, 490) is None and run(meter, 500, 10, 0.1) == []


def test_a_slow_computer_sheds_and_says_so(tmp_path, monkeypatch):
    process = Station.process

    def slowly(station, port, samples):
        time.sleep(0.03 * station.radios[port].effort)
        return process(station, port, samples)

    monkeypatch.setattr(load, "WINDOW_SECONDS", 0.1)
    with engine_in(tmp_path, practice=True) as engine:
        monkeypatch.setattr(Station, "process", slowly)
        engine.notice("fewer detectors")
        assert engine.do(lambda station: station.radios.vhf.effort) < Effort.FULL


def test_a_computer_so_slow_that_every_step_is_long_sheds_too():
    meter = Load()
    notices = [meter.add(3.0 * step, 2.9) for step in range(1, 5)]
    assert any(notices) and meter.effort < Effort.FULL
