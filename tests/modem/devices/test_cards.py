"""Each card is listed once on every system, and a name never leads to the other radio."""

import pytest

from modem.devices.sound import portaudio
from modem.devices.sound.alsa import UsbDevice
from modem.devices.sound.cards import cards_and_aliases, list_cards
from modem.devices.sound.names import Missing, find_input, find_output
from modem.errors import AllmodeError
from tests.support.device_lists import CM108, CODEC, LINUX, alsa, macos, pipewire, plain, windows
from tests.support.fake_sound import FakeCard, FakeSound

CODEC_NAME = "USB Audio CODEC"


def cm108(**details):
    return FakeCard(**CM108 | {"number": 1, "port": "1-1.4"} | details)


def codec(number, port=""):
    return FakeCard(**CODEC, number=number, port=port)


@pytest.fixture
def computer(monkeypatch):
    def make(lists, *cards):
        sound = FakeSound(monkeypatch, *cards, lists=lists, by_clock=False)

        def reach(name, *others):
            """The fake cards behind the name's input and output, and whether that is certain."""
            known = cards_and_aliases(portaudio.list_devices())
            ends = [find(name, known, others) for find in (find_input, find_output)]
            return *(end and behind(end.endpoint.routes[0]) for end in ends), ends[0].certain

        def behind(route):
            if isinstance(route, int):
                return sound._known[route].card
            return next(card for card in cards if route == f"hw:{card.number},0")

        return reach

    return make


@pytest.mark.parametrize("lists", [windows, macos, *LINUX])
def test_each_card_is_listed_once_with_both_ends(computer, lists):
    first, second = cm108(), codec(1 if lists is windows else 2, "1-1.2")
    reach = computer(lists, first, second)
    listed = [card for card in list_cards() if "MacBook" not in card.name]
    assert sorted(card.name for card in listed) == [CODEC_NAME, CM108["name"]]
    assert all(card.inputs and card.outputs for card in listed)
    assert reach("pnp") == (first, first, True)
    assert reach(CODEC_NAME, CM108["name"]) == (second, second, True)
    with pytest.raises(AllmodeError, match=r"could mean 'USB.*more of the name"):
        reach("USB")
    with pytest.raises(Missing, match="doctor"):
        reach("SignaLink")


def test_windows_takes_both_ends_from_one_interface(computer):
    computer(windows, cm108())
    devices = portaudio.list_devices()
    for name in ("USB", "Microphone (USB PnP Sound Devic+Speakers (USB PnP Sound Device)"):
        ends = [find(name, cards_and_aliases(devices)) for find in (find_input, find_output)]
        assert [devices[end.endpoint.routes[0]].api for end in ends] == ["Windows WASAPI"] * 2


@pytest.mark.parametrize("lists", LINUX)
def test_linux_tells_the_usb_identity_and_port_even_of_a_card_in_use(computer, lists):
    computer(lists, cm108(busy=("input", "output")), FakeCard("bcm2835 Headphones", inputs=False))
    jack, card = list_cards()
    assert card.usb == UsbDevice(0x0D8C, 0x013C, "1-1.4") and card.inputs and card.outputs
    assert (jack.usb, jack.inputs) == (None, 0)


@pytest.mark.parametrize(
    ("lists", "stored"),
    [
        (alsa, "USB PnP Sound Device: Audio (hw:1,0)"),
        (alsa, "USB PnP Sound Device: Audio (hw:3,0)"),
        (pipewire, "hw:1,0"),
        (pipewire, "usb pnp + sound device"),
        (windows, "Microphone (USB PnP Sound Devic"),
        (windows, "Microphone (2- USB PnP Sound De"),
        (windows, "Microphone (USB PnP Sound Device)+Speakers (USB PnP Sound Device)"),
        (macos, "USB PnP Sound Device"),
    ],
)
def test_names_that_the_first_release_stored(computer, lists, stored):
    card = cm108()
    assert computer(lists, codec(2), card)(stored)[:2] == (card, card)


@pytest.mark.parametrize(
    ("lists", "alias"),
    [(pipewire, "default"), (pipewire, "pulse"), (windows, "Sound Mapper"), (macos, "MacBook Air")],
)
def test_the_systems_own_devices_can_still_be_named(computer, lists, alias):
    computer(lists, cm108())
    cards = cards_and_aliases(portaudio.list_devices())
    assert all(alias in find(alias, cards).endpoint.name for find in (find_input, find_output))


def test_names_with_signs_of_their_own(computer):
    cards = [FakeCard(name) for name in ("Rig #2", "Rig", "A+B", "Mic")]
    reach = computer(plain, *cards)
    assert [reach(card.name)[0] for card in cards] == cards
    assert reach("A+B+Rig")[:2] == (cards[2], cards[1])
    assert reach("Mic+A+B")[:2] == (cards[3], cards[2])


def test_a_card_without_an_output_only_listens(computer):
    card = cm108(outputs=0)
    assert computer(alsa, card, codec(2))("PnP")[:2] == (card, None)


@pytest.mark.parametrize("numbers", [(1, 2), (3, 2)])
def test_linux_twins_are_known_by_their_ports(computer, numbers):
    near, far = map(codec, numbers, ("1-1.2", "1-1.10"))
    reach = computer(pipewire, far, near)
    names = [card.name for card in list_cards()]
    assert names == [f"{CODEC_NAME}@1-1.2", f"{CODEC_NAME}@1-1.10"]
    for vhf, hf in (names, (CODEC_NAME, "codec#2"), (CODEC_NAME, names[1])):
        assert (reach(vhf, hf), reach(hf, vhf)) == ((near, near, True), (far, far, True))
    with pytest.raises(AllmodeError, match=r"could mean.*@1-1.2.*@1-1.10"):
        reach(CODEC_NAME)


def test_twins_named_by_number_are_doubted_and_refused_once_renumbered(computer):
    vhf, hf = (f"{CODEC_NAME}: - (hw:{number},0)" for number in (1, 2))
    first, second = codec(1, "1-2"), codec(2, "1-3")
    reach = computer(alsa, first, second)
    assert (reach(vhf, hf), reach(hf, vhf)) == ((first, first, False), (second, second, False))
    reach = computer(alsa, codec(2, "1-2"), codec(3, "1-3"))
    for names in (vhf, hf), (hf, vhf):
        with pytest.raises(AllmodeError, match=r"could mean.*@1-2.*@1-3"):
            reach(*names)


def test_windows_twins_keep_the_numbers_that_windows_gave_them(computer):
    first, second = codec(1), codec(2)
    reach = computer(windows, second, first)
    assert {card.name for card in list_cards()} == {CODEC_NAME, f"{CODEC_NAME}#2"}
    for name in (f"{CODEC_NAME}#2", "Microphone (2- USB Audio CODEC"):
        assert reach(name, CODEC_NAME) == (second, second, True)
        assert reach("Microphone (USB Audio CODEC )", name) == (first, first, True)
    assert computer(windows, second)(CODEC_NAME) == (second, second, False)


def test_macos_twins_are_counted_and_doubted(computer):
    first, second = codec(0), codec(0)
    reach = computer(macos, first, second)
    assert [card.name for card in list_cards()][:2] == [f"{CODEC_NAME}#1", f"{CODEC_NAME}#2"]
    assert reach(CODEC_NAME) == (first, first, False)
    assert reach(f"{CODEC_NAME}#2", CODEC_NAME) == (second, second, False)


@pytest.mark.parametrize(
    ("lists", "vhf", "hf"),
    [
        (alsa, "CODEC@1-2", "CODEC@1-3"),
        (alsa, "CODEC", "CODEC@1-3"),
        (alsa, "CODEC#1", "CODEC#2"),
        (alsa, f"{CODEC_NAME}: - (hw:1,0)", f"{CODEC_NAME}: - (hw:2,0)"),
        (windows, CODEC_NAME, "CODEC#2"),
        (macos, CODEC_NAME, "CODEC#2"),
    ],
)
def test_a_port_whose_twin_has_gone_does_not_take_the_other(computer, lists, vhf, hf):
    with pytest.raises(Missing):
        computer(lists, codec(2, "1-3"))(vhf, hf)
