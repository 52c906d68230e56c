"""A private PulseAudio or PipeWire, whose null sinks join two stations as cables would."""

import os
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.peers import missing, need
from tests.support.process import favour, wait_until

CARDS = ("radio_a", "radio_b")  # ALSA's names, on PulseAudio; each hears what the other plays
SINKS = ("from_radio_a", "from_radio_b")

# Debian cannot install PipeWire's ALSA plug-in beside PulseAudio, so .ci/run unpacks it here.
_UNPACKED = Path("/opt/pipewire-alsa")
_PIPEWIRE_PCM = "usr/share/alsa/alsa.conf.d/50-pipewire.conf"
_CARD = """
pcm.{name} {{
    type asym
    playback.pcm {{ type pulse device "from_{name}" }}
    capture.pcm {{ type pulse device "from_{other}.monitor" }}
}}
"""


class SoundServer:
    """Processes that are given `env` find it, and no other."""

    def __init__(self, folder):
        self.socket, self.processes = folder / "native", []
        self.env = {
            **dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"], str(folder)),
            **dict.fromkeys(["XDG_RUNTIME_DIR", "PIPEWIRE_RUNTIME_DIR"], str(folder)),
            **{f"DBUS_{bus}_BUS_ADDRESS": "disabled:" for bus in ("SESSION", "SYSTEM")},
            "PULSE_SERVER": f"unix:{self.socket}",
        }

    def favour(self):
        """As on a desktop, where it runs ahead of other programs."""
        for process in self.processes:
            favour(process)

    def stop(self):
        while self.processes:
            (process := self.processes.pop()).kill()
            process.wait()
        self.socket.unlink(missing_ok=True)

    def launch(self, *command):
        env = os.environ | self.env
        self.processes.append(subprocess.Popen(command, env=env, stderr=subprocess.DEVNULL))

    def ask(self, *command):
        env = os.environ | self.env
        return subprocess.run(command, env=env, capture_output=True, text=True, timeout=20).stdout


class Pulse(SoundServer):
    programs = ("pulseaudio", "pactl")

    def __init__(self, folder):
        super().__init__(folder)
        pairs = (CARDS, CARDS[::-1])
        (folder / ".asoundrc").write_text("".join(_CARD.format(name=a, other=b) for a, b in pairs))

    def start(self):
        modules = [
            f"module-native-protocol-unix auth-anonymous=1 socket={self.socket}",
            *(f"module-null-sink sink_name={sink} rate=48000" for sink in SINKS),
        ]
        options = ["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no"]
        self.launch("pulseaudio", *options, *(f"--load={module}" for module in modules))
        wait_until(lambda: SINKS[1] in self.ask("pactl", "list", "short", "sinks"))

    def remove(self, sink):
        self.ask("pactl", "unload-module", str(1 + SINKS.index(sink)))


class PipeWire(SoundServer):
    programs = ("pipewire", "wireplumber", "pw-cli")

    def __init__(self, folder):
        super().__init__(folder)
        if (Path("/") / _PIPEWIRE_PCM).exists():
            return
        if not (plugin := next(_UNPACKED.glob("usr/lib/*/alsa-lib/*_pcm_pipewire.so"), None)):
            missing("pipewire-alsa")
        pcm = (_UNPACKED / _PIPEWIRE_PCM).read_text()
        (folder / ".asoundrc").write_text(f'pcm_type.pipewire.lib "{plugin}"\n{pcm}')

    def start(self):
        self.launch("pipewire")
        wait_until(lambda: "Core" in self.ask("pw-cli", "ls"))
        self.launch("wireplumber", "-c", "policy.conf")  # its rules, without this computer's cards
        for sink in SINKS:
            properties = (
                f"factory.name=support.null-audio-sink node.name={sink} media.class=Audio/Sink "
                "object.linger=true audio.position=[FL FR]"
            )
            self.ask("pw-cli", "create-node", "adapter", f"{{ {properties} }}")
        wait_until(lambda: self.ask("pw-cli", "ls", "Port").count("monitor_FR") >= 4)

    def remove(self, sink):
        self.ask("pw-cli", "destroy", sink)


@contextmanager
def sound_server(kind, *, favoured=True):
    need(*kind.programs)
    with tempfile.TemporaryDirectory(prefix="sound") as folder:  # a socket's path must be short
        server = kind(Path(folder))
        try:
            server.start()
            if favoured:
                server.favour()
            yield server
        finally:
            server.stop()


def pulse_audio():
    return sound_server(Pulse)
