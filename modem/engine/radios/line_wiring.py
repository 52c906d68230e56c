"""The keying lines of both radio ports, kept as the settings describe them."""

import time
from collections.abc import Callable, Collection
from dataclasses import replace

from modem.devices.keying.keyer import Keyer
from modem.devices.keying.line import Unresponsive
from modem.devices.keying.lines import LineMaker, check_free
from modem.devices.keying.rig import Rig
from modem.devices.keying.spec import LineSpec, RigSpec, parse_line_spec
from modem.engine.options import Wanted
from modem.engine.radios.radio_port import RadioPort
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.events import Notice
from modem.ports import Pair, Port
from modem.settings.model import Settings

_OPENING_SECONDS = 10
_UNKEYING_SECONDS = 2.5
_LINES: tuple[tuple[Port, str, Wanted], ...] = (
    (Port.VHF, "ptt", ("ptt", Port.VHF)),
    (Port.HF, "ptt", ("ptt", Port.HF)),
    (Port.HF, "key", ("keyline", None)),
)


class LineWiring:
    def __init__(self, settings: Settings, ports: Pair[RadioPort]) -> None:
        self._settings = settings
        self._ports = ports
        self._maker = LineMaker()
        self._specs: dict[tuple[Port, str], LineSpec | None] = {}
        self._wired: object = None
        self._retired: list[Keyer] = []

    def follow_settings(self) -> None:
        lines = (self._settings.ptt, self._settings.keyline)
        if lines != self._wired:
            self._wire()
            self._wired = lines

    def insist(self, required: Collection[Wanted]) -> None:
        """Raise what keeps one of these lines from opening."""
        for port, part, wanted in _LINES:
            if wanted not in required:
                continue
            problem = self._ports[port].misconfigured.get(part)
            if keyer := self._ports[port].keyers.get(part):
                keyer.tried.wait(_OPENING_SECONDS)
                problem = keyer.problem
            if problem and not isinstance(problem, Unresponsive):
                raise problem

    def move_dial(self, port: Port, hertz: int, *, relative: bool) -> None:
        if not (rig := self._rig(port)):
            raise AllmodeError(
                f"The {port.name} radio's dial is not under allmode's control",
                "Turn it on the radio, or key the radio through rigctld or flrig.",
            )
        keyer = self._ports[port].keyers["ptt"]
        if problem := keyer.problem:
            raise AllmodeError(problem.cause, problem.remedy)
        rig.move_dial(hertz, relative=relative)
        keyer.wake()

    def with_dial(self, port: Port, status: PortStatus) -> PortStatus:
        if not (rig := self._rig(port)):
            return status
        return replace(
            status,
            dial_hz=rig.dial_hz,
            sideband=rig.sideband or "",
            keyed_by_other=rig.keyed_by_other,
        )

    def tell_refusals(self, emit: Callable[[Notice], None]) -> None:
        for port in self._ports:
            if port.keyers and (rig := self._rig(port.port)) and rig.refusals:
                refusal = rig.refusals.pop()
                emit(Notice(refusal.cause, refusal.remedy))

    def wait_unkeyed(self) -> None:
        deadline = time.monotonic() + _UNKEYING_SECONDS
        while any(keyer.keyed for keyer in self._keyers()) and time.monotonic() < deadline:
            time.sleep(0.005)

    def close(self) -> None:
        for keyer in self._keyers():
            keyer.close()
        for keyer in self._keyers():
            keyer.wait_closed(_UNKEYING_SECONDS)

    def _rig(self, port: Port) -> Rig | None:
        keyer = self._ports[port].keyers.get("ptt")
        return keyer.line if keyer and isinstance(keyer.line, Rig) else None

    def _keyers(self) -> list[Keyer]:
        return [*self._retired, *(k for port in self._ports for k in list(port.keyers.values()))]

    def _wire(self) -> None:
        taken: dict[str, LineSpec] = {}
        fresh = []
        self._retired = [keyer for keyer in self._retired if keyer.keyed]
        for port, part, _ in _LINES:
            radio_port = self._ports[port]
            name = f"{port.name} {'PTT' if part == 'ptt' else 'key line'}"
            text = self._settings.ptt[port] if part == "ptt" else self._settings.keyline
            radio_port.forget_trouble(part)
            try:
                spec = parse_line_spec(text)
                if part == "key" and isinstance(spec, RigSpec):
                    cause = f"{text.partition(':')[0]} is too slow for a key line"
                    raise AllmodeError(cause, "Use a serial pin or a GPIO line.")
                if spec:
                    check_free(name, spec, taken)
                    taken[name] = spec
            except AllmodeError as error:
                spec, radio_port.misconfigured[part] = None, error
            if spec != self._specs.get((port, part)):
                self._specs[port, part] = spec
                radio_port.rewired = True
                if old := radio_port.keyers.pop(part, None):
                    old.close()
                    self._retired.append(old)
                if spec:
                    fresh.append((radio_port, part, self._maker.make(spec)))
        # Only now is it known at which level each pin of a shared serial port rests.
        for radio_port, part, line in fresh:
            radio_port.keyers[part] = Keyer(line)
