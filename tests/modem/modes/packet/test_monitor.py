import pytest

from modem.ax25.frame import Frame
from modem.ax25.lines import parse_line
from modem.modes.packet.events import FrameHeard, FrameIgnored
from modem.modes.packet.monitor import Monitor, Relevance
from modem.ports import Port
from modem.settings.model import Settings
from tests.support.air import Air
from tests.support.packet import inject, prober

UI, TEXT, CALL, ANSWER, READY = (f"A>B <{k}>:" for k in ("UI", "I", "SABM", "UA", "RR"))
ALONE, CONNECTED, MAIL = Relevance(), Relevance(connected=True), Relevance(for_mailbox=True)
PK232 = {"personality": "PK232"}


def monitor(**parameters):
    settings = Settings()
    for name, value in {"monitor": "ON", "mycall": "ME", **parameters}.items():
        settings.set_text(name, str(value))
    made = Monitor(settings, Port.VHF)

    def judge(line, relevance=ALONE):
        data = parse_line(line)
        return made.judge(Frame.parse(data), len(data), relevance)

    return judge


@pytest.mark.parametrize(
    ("parameters", "line", "relevance", "why_not"),
    [
        ({}, TEXT, ALONE, ""),
        ({"monitor": "OFF"}, UI, ALONE, "MONITOR"),
        ({"mall": "OFF"}, TEXT, ALONE, "MALL"),
        ({"mall": "OFF"}, UI, ALONE, ""),
        ({}, CALL, ALONE, "MCOM"),
        ({"mcom": "ON"}, ANSWER, ALONE, ""),
        ({"mcom": "ON"}, READY, ALONE, "MRESP"),
        ({"mcom": "ON", "mresp": "ON"}, READY, ALONE, ""),
        ({}, UI, CONNECTED, "MCON"),
        ({"mcon": "ON"}, UI, CONNECTED, ""),
        ({"mbeacon": "OFF"}, "A>ID:", ALONE, "MBEACON"),
        ({}, "A>BEACON:", ALONE, ""),
        ({}, TEXT, MAIL, ""),
        ({"pbmon": "OFF"}, TEXT, MAIL, "PBMON"),
        ({}, "A>B <UI pid=CF>:", ALONE, "PID"),
        ({"pid": "ON"}, "A>B <UI pid=CF>:", ALONE, ""),
        ({"budlist": "ON"}, UI, ALONE, ""),
        ({"budlist": "ON", "budcalls": "C"}, UI, ALONE, "BUDLIST"),
        ({"suplist": "ON", "supcalls": "A"}, UI, ALONE, "SUPLIST"),
        ({"suplist": "ON", "supcalls": "A", "budlist": "ON", "budcalls": "A"}, UI, ALONE, ""),
        (PK232, ANSWER, ALONE, ""),
        (PK232, READY, ALONE, "MONITOR"),
        (PK232 | {"monitor_less": "ON"}, ANSWER, ALONE, "MONITOR"),
        (PK232 | {"mcon": "ON", "mcon_level": 2}, TEXT, CONNECTED, ""),
        (PK232 | {"mcon": "ON", "mcon_level": 2}, CALL, CONNECTED, "MCON"),
        (PK232, "A>B <UI pid=CC>:", ALONE, "MPROTO"),
        (PK232 | {"mfrom": "NONE"}, UI, ALONE, "MFROM/MTO"),
        (PK232 | {"mfrom": "YES A"}, UI, ALONE, ""),
        (PK232 | {"mfrom": "NONE", "mto": "YES B"}, UI, ALONE, ""),
        (PK232 | {"mto": "NO B"}, UI, ALONE, "MFROM/MTO"),
        (PK232 | {"monitor": "OFF", "mdigi": "ON"}, "A>B,ME:", ALONE, ""),
        (PK232 | {"monitor": "OFF"}, "A>B,ME:", ALONE, "MONITOR"),
        (PK232 | {"monitor": "OFF"}, TEXT, MAIL, ""),
        (PK232 | {"mbx": "C"}, TEXT, ALONE, "MBX"),
        (PK232 | {"mbx": "A,C"}, TEXT, ALONE, "MBX"),
        (PK232 | {"mbx": "B,A"}, TEXT, ALONE, ""),
        (PK232, UI + "x" * 330, ALONE, "FRAME TOO LONG"),
        (PK232, "?>?:abc", ALONE, "FRAME TOO SHORT"),
    ],
)
def test_why_a_frame_is_not_shown(parameters, line, relevance, why_not):
    assert monitor(**parameters)(line, relevance)[:2] == (not why_not, why_not)


def test_mbx_gives_a_clean_copy():
    judge = monitor(mbx="ALL")
    verdicts = [judge(f"A>B <I S{ns}>:") for ns in (3, 4, 4, 6, 5, 6)]
    assert [verdict.shown for verdict in verdicts] == [True, True, False, False, True, True]
    assert (verdicts[0].text_only, verdicts[2].why_not) == (True, "MBX SEQUENCE")
    judge(CALL)
    assert judge("A>B <I S0>:").shown


def test_mbell_rings_for_what_is_let_through():
    judge = monitor(mbell="ON", mfrom="YES A")
    assert (judge(UI).bell, judge("C>B:").bell, monitor()(UI).bell) == (True, False, False)


def test_on_the_air_a_links_own_text_is_not_monitored_and_whynot_explains_the_rest():
    air = Air()
    probe, bob = prober(air), air.station("BOB", monitor="ON", whynot="ON")
    inject(air, probe, "C>D:seen", "A>BOB <SABM C P>:", "A>BOB <I C S0 R0>:mine", "C>D:unseen")
    assert [event.shown for event in bob.log.of(FrameHeard)] == [True, False, False, False]
    assert [event.reason for event in bob.log.of(FrameIgnored)] == ["MCOM", "MCON"]
