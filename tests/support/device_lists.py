"""What PortAudio, the kernel and the sound servers list on each system.

The ALSA rows follow PortAudio 19's source. The rest, and the names, follow lists that users have
posted: supercollider issue 6134 and pull request 6994, sonic-pi issue 2916, node-speaker issue 147,
python-sounddevice issues 133, 504, 553 and 572, supersid issue 155 and HiFiScan issue 5.
`plain`, `windows`, `macos` and those in `LINUX` take `FakeCard`s and give PortAudio's rows.
"""

from collections import Counter
from typing import NamedTuple

MME_NAME_LENGTH = 31
ALSA_ALIASES = ("sysdefault", "front", "surround40", "iec958", "spdif", "dmix", "default")

# The product strings and USB identities of interfaces that radios are wired to.
CM108 = {"name": "USB PnP Sound Device", "usb": (0x0D8C, 0x013C), "channels": (1, 2)}
CODEC = {"name": "USB Audio CODEC ", "usb": (0x08BB, 0x2901)}  # the space is the chip's own
ALL_IN_ONE_CABLE = {"name": "All-In-One-Cable", "usb": (0x1209, 0x7388), "channels": (1,)}


class Row(NamedTuple):
    name: str
    api: str
    card: object  # None for one that leads nowhere
    inputs: int
    outputs: int


def plain(cards):
    """Each card under its own name, as ALSA lists the devices of an .asoundrc."""
    return [_row(card.name, "ALSA", card) for card in cards]


def windows(cards):
    """Four interfaces list every input and output, and MME cuts the names short."""
    seen, models = Counter(), {}
    for card in cards:
        seen[card.name] += 1
        number = card.number or seen[card.name]
        models[card] = f"{number}- " * (number > 1) + card.name

    def rows(api, mapper_in=None, mapper_out=None, length=None):
        inputs = [(f"Microphone ({models[c]})", c, max(c.channels), 0) for c in cards if c.inputs]
        outputs = [(f"Speakers ({models[c]})", c, 0, c.outputs) for c in cards if c.outputs]
        if mapper_in:
            inputs, outputs = (
                [(mapper_in, None, 2, 0), *inputs],
                [(mapper_out, None, 0, 2), *outputs],
            )
        both = inputs + outputs if mapper_in else outputs + inputs
        return [Row(name[:length], api, *rest) for name, *rest in both]

    mappers = ("Microsoft Sound Mapper - Input", "Microsoft Sound Mapper - Output")
    return [
        *rows("MME", *mappers, MME_NAME_LENGTH),
        *rows("Windows DirectSound", "Primary Sound Capture Driver", "Primary Sound Driver"),
        *rows("Windows WASAPI"),
        Row("Stereo Mix (Realtek HD Audio Stereo input)", "Windows WDM-KS", None, 2, 0),
        *rows("Windows WDM-KS"),
    ]


def macos(cards):
    """A USB card is an output and an input of one name, and so is its twin."""
    return [
        *(
            Row(card.name, "Core Audio", card, *counts)
            for card in cards
            for counts in ((0, card.outputs), (max(card.channels), 0))
        ),
        Row("MacBook Air Microphone", "Core Audio", None, 1, 0),
        Row("MacBook Air Speakers", "Core Audio", None, 0, 2),
    ]


def alsa(cards):
    """PortAudio leaves out whichever side of a card is in use."""
    hardware = [
        _row(f"{card.name.strip()}: {_pcm_name(card)} (hw:{card.number},0)", "ALSA", card)
        for card in cards
    ]
    aliases = [Row(name, "ALSA", None, 128 * ("default" in name), 128) for name in ALSA_ALIASES]
    return [row for row in hardware if row.inputs or row.outputs] + aliases


def pulseaudio(cards):
    return [*alsa(cards), Row("pulse", "ALSA", None, 32, 32)]


def pipewire(cards):
    return [*pulseaudio(cards), Row("pipewire", "ALSA", None, 64, 64)]


LINUX = (alsa, pulseaudio, pipewire)


def node_name(card, kind):
    """What a sound server calls the card's `input` or `output`."""
    return f"alsa_{kind}.usb-{card.name.strip().replace(' ', '_')}-0{card.number}.analog-stereo"


def pactl_list(cards, kind):
    """`pactl list sources` or `sinks`, cut down to the lines that matter."""

    def block(card, name, monitored=None):
        monitor = f"\tMonitor of Sink: {monitored or 'n/a'}\n" * (kind == "sources")
        return (
            f"{kind[:-1].title()} #{card.number}\n\tState: SUSPENDED\n\tName: {name}\n"
            f"\tDescription: {card.name} Analog Stereo\n{monitor}\tProperties:\n"
            f'\t\talsa.device = "0"\n\t\talsa.card = "{card.number}"\n\n'
        )

    if kind == "sinks":
        return "".join(block(card, node_name(card, "output")) for card in cards)
    return "".join(
        block(card, f"{node_name(card, 'output')}.monitor", node_name(card, "output"))
        + block(card, node_name(card, "input"))
        for card in cards
    )


def pw_dump(cards):
    return [
        {
            "type": "PipeWire:Interface:Node",
            "info": {
                "props": {
                    "media.class": media,
                    "node.name": node_name(card, kind),
                    "node.description": f"{card.name} Analog Stereo",
                    "alsa.card": card.number,
                    "alsa.device": 0,
                }
            },
        }
        for card in cards
        for kind, media in (("output", "Audio/Sink"), ("input", "Audio/Source"))
    ]


def write_kernel_tables(cards, root):
    """/proc/asound and /sys, under `root`."""
    (proc := root / "proc").mkdir(parents=True)
    (links := root / "class").mkdir()
    listed = pcms = ""
    for card in cards:
        name, number = card.name.strip(), card.number
        listed += f"{number:2} [{f'Device_{number}':15}]: USB-Audio - {name}\n"
        listed += f"{'':22}{name} at usb-0000:01:00.0-{card.port[2:]}, full speed\n"
        sides = " : playback 1" * bool(card.outputs) + " : capture 1" * card.inputs
        pcms += f"{number:02}-00: USB Audio : USB Audio{sides}\n"
        device = root / "devices" / "usb1" / (card.port or "platform")
        (folder := device / f"{card.port}:1.0" / "sound" / f"card{number}").mkdir(parents=True)
        (links / folder.name).symlink_to(folder)
        if card.port:
            (device / "idVendor").write_text(f"{card.usb[0]:04x}\n")
            (device / "idProduct").write_text(f"{card.usb[1]:04x}\n")
    (proc / "cards").write_text(listed or "--- no soundcards ---\n")
    (proc / "pcm").write_text(pcms)


def _pcm_name(card):
    return "-" if "USB Audio" in card.name else "Audio" if "USB" in card.name else "USB Audio"


def _row(name, api, card):
    inputs = max(card.channels) * (card.inputs and not card.is_busy("input"))
    return Row(name, api, card, inputs, card.outputs * (not card.is_busy("output")))
