from app.wizards.frame import Wizard
from app.wizards.guides.modem import ModemGuide
from app.wizards.guides.tup import TupGuide
from app.wizards.link_step import link_steps
from app.wizards.steps import Reading
from modem.codes.callsign import Call, Route
from modem.dsp.audio import RATE
from modem.events import DataReceived
from modem.modes.packet.events import FrameSent
from modem.ports import Port
from modem.practice.far_end import SlowRadio
from tests.support.air import Air, Recorder
from tests.support.radio_paths import BLOCK
from tests.support.screen import operating
from tests.support.wizards import go_to, open_from_menu, shows


async def open_step(operator, kind):
    await operator.station(lambda station: station.set_mode(Port.VHF, kind.name))
    guide = kind(operator.engine.settings, practising=operator.engine.status.practice)
    steps = link_steps(guide, lambda: {"far_call": "FAR"})
    await operator.app.push_screen(Wizard("Wizard", [*steps, Reading("", list)]))
    await operator.settle()


class FarEnd(Air):
    """A second station, wired to the workstation's VHF radio."""

    def __init__(self, operator, **parameters):
        super().__init__(snr_db=25, block=BLOCK)
        self.far, self.log = self.station("FAR", **parameters), Recorder()
        self._operator, self._near = operator, self.tap(Port.VHF)

    async def pass_seconds(self, seconds):
        def run(station):
            station.radios.vhf.has_audio, station.radios.vhf.latency = True, BLOCK
            station.attach(self.log)
            for _ in range(round(seconds * RATE / BLOCK)):
                self.step()
                station.tick(station.clock.now + BLOCK / RATE)
                self._near.sending = station.process(Port.VHF, self._near.heard).samples
            station.detach(self.log)

        await self._operator.station(run)
        await self._operator.settle()


async def test_a_slow_radio_is_found_and_enter_applies_the_remedy(tmp_path):
    async with operating(tmp_path, practice=False) as operator:
        air = FarEnd(operator, hbaud=9600)
        air.antenna(air.far).impair = SlowRadio(0.2)
        await operator.station(lambda station: station.settings.set("hbaud", 9600, Port.VHF))
        await open_step(operator, TupGuide)
        await air.pass_seconds(1)
        assert "Skip" in operator.text() and not air.log.of(FrameSent)
        await operator.press("t")
        while "answered:" not in operator.text() and air.now < 100:
            await air.pass_seconds(10)
        assert "0 of 5 answered: key-up too short" in operator.text()
        assert "↓ more" not in operator.text()
        await operator.press("enter")
        txdelay = operator.engine.settings.saved["txdelay"].vhf
        assert 22 < txdelay < 32 and f"TXDELAY is now {txdelay}" in operator.text()
        air.log.events.clear()
        await operator.press("t", "escape")
        await air.pass_seconds(2)
        assert not air.log.of(FrameSent)


async def test_a_plain_modem_answers_while_its_wizard_waits(tmp_path):
    async with operating(tmp_path, practice=False) as operator:
        air = FarEnd(operator)
        await operator.wait(0.1)
        await open_step(operator, ModemGuide)
        await operator.press("w")
        assert "has no sound card" in operator.text()
        await air.pass_seconds(0.1)
        await operator.press("w")
        assert "Waiting for FAR" in operator.text()
        test = air.far.testers.vhf.start(Route(Call("N0CALL")))
        await air.pass_seconds(4)
        assert test.report.answered >= 2 and not air.log.of(DataReceived)
        assert "Tested by    FAR" in operator.text()
        await operator.press("enter")
        await air.pass_seconds(2)
        answered = test.report.answered
        await air.pass_seconds(4)
        assert test.report.answered == answered < len(test.report.round_trips)


async def test_the_practice_far_end_shows_the_fault_that_is_chosen(tmp_path):
    async with operating(tmp_path) as operator:
        await operator.station(lambda station: station.settings.set("hbaud", 9600, Port.VHF))
        await open_from_menu(operator, "linesub")
        await go_to(operator, "Bench test")
        await shows(operator, "✓")
        await operator.press("enter")
        await shows(operator, "try the real link")
        await operator.press("f")
        await operator.press(*["down"] * 4, "enter")
        await operator.press("t")
        await operator.sees("10 of 10 answered: distorted")
