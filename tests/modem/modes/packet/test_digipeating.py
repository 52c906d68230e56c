import pytest

from modem import run_script
from modem.modes.packet.channel import PacketChannel
from tests.support.air import Air
from tests.support.packet import heard, inject, prober, sent, skip

MOBILE = "CAR>APRS,WIDE1-1,WIDE2-1:>moving"


def network(**presets):
    air = Air()
    stations = [air.station(call) for call in presets]
    for station, commands in zip(stations, presets.values(), strict=True):
        run_script(station, commands)
    return air, prober(air), *stations


def test_a_fill_in_repeats_after_its_delay_what_nobody_else_has():
    air, car, home = network(HOME="APRSDIGI FILLIN")
    inject(air, car, MOBILE, "CAR>APRS,WIDE2-2:>not for a fill-in", MOBILE, then=1)
    assert not sent(home)
    air.run(4)
    assert heard(car) == ["CAR>APRS,HOME*,WIDE2-1:>moving"]
    assert run_script(home, "APRSDIGI") == ["APRSDIGI FILLIN"]


@pytest.mark.parametrize("path", ["WIDE1-1", "WIDE1-1,WIDE2-1"])
def test_a_fill_in_keeps_quiet_once_a_wide_digipeater_has_repeated_the_frame(path):
    air, car, home, hill = network(HOME="APRSDIGI FILLIN", HILL="APRSDIGI WIDE")
    inject(air, car, f"CAR>APRS,{path}:>moving", then=6)
    assert len(sent(hill)) == 1 and not sent(home)


def test_a_regional_path_crosses_two_digipeaters_set_up_as_a_kpc_is():
    script = "UIDIGI ON WIDE4-4,WIDE5-5\nUIDWAIT ON\nUIFLOOD SP,30,ID\nUITRACE WIDE,30"
    air, car, one, two = network(ONE=script, TWO=script)
    air.separate(car, two)
    inject(air, car, "CAR>APRS,SP2-2:>x", then=6)
    assert sent(one) + sent(two) == ["CAR>APRS,ONE*,SP2-1:>x", "CAR>APRS,TWO,SP2*:>x"]
    shown = run_script(one, "UIDIGI\nUIFLOOD\nUITRACE")
    assert shown == ["UIDIGI ON WIDE4-4,WIDE5-5", "UIFLOOD SP,30,ID", "UITRACE WIDE,30"]


@pytest.mark.parametrize("is_stopped", [True, False])
def test_a_held_frame_is_dropped_by_the_stop_key_or_a_long_busy_channel(is_stopped, monkeypatch):
    air, car, home = network(HOME="APRSDIGI FILLIN")
    inject(air, car, MOBILE)
    with monkeypatch.context() as patch:
        if is_stopped:
            home.stop_transmitting()
        else:
            patch.setattr(PacketChannel, "carrier", True)
            skip(air, 25)
    air.run(4)
    assert not sent(home)
