from modem.events import TextReceived
from modem.ports import Port
from modem.practice import hf
from modem.practice.crowd import CROWD
from tests.modem.practice.test_band import Operator


def test_a_station_in_the_crowd_answers_on_its_own_pitch(monkeypatch):
    callers = [(each, hf.CROWDED_HZ, 1.0) for each in CROWD if each.mode == "rtty"]
    monkeypatch.setattr(hf, "_SENDERS", callers)  # the others only cost time
    operator = Operator(Port.HF)
    operator.band.hf.go_to_crowd()
    mode = operator.own.set_mode(Port.HF, "rtty")
    mode.retune(next(each.pitch_hz for each in CROWD if each.mode == "rtty"))
    operator.run(0.1)
    mode.type_text(" DE N0CALL K")
    mode.transmit()
    mode.receive_when_empty()
    operator.hears("N0CALL K K", seconds=20)
    assert "DE DL2DEMO R R I COPY" in "".join(each.text for each in operator.log.of(TextReceived))
