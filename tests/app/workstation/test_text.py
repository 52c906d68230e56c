"""The parts that need no running app."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.color import Color, ColorSystem

from app.macros import expand
from app.terminal.editor import LONGEST_ENTRY, LineEditor
from app.text import hex_dump, neutral
from app.theme import COLOURS, load_palettes
from app.traffic.picture import MOST_ROWS, Picture
from app.widgets.scrollback import LONGEST_LINE, MOST_LINES, Transcript
from app.widgets.spans import Definition, fitted, text_of, width_of, wrapped
from modem.errors import AllmodeError


@given(st.text() | st.binary())
def test_nothing_that_a_terminal_acts_on_gets_through(text):
    assert not any(unicodedata.category(each) in ("Cc", "Cf", "Cs") for each in neutral(text))


def test_controls_are_shown_and_other_scripts_kept():
    assert neutral("\x1b[2J\x9b\u202eПривет [/EX]") == "␛[2J��Привет [/EX]"
    assert neutral(b"caf\xe9\r\nnext\r", lines=True) == "café\nnext\n"
    assert hex_dump(b"A\x1b")[0].split() == ["0000", "41", "1b", "A·"]


@given(st.text("ab 漢é", max_size=60), st.integers(2, 20))
def test_wrapping_loses_only_spaces_and_always_fits(text, width):
    line = [(text[:7], "bold"), (text[7:], "")]
    rows = wrapped(line, width)
    assert "".join(map(text_of, rows)).replace(" ", "") == text.replace(" ", "")
    assert all(width_of(row) <= width for row in rows)
    assert width_of(fitted(line, width)) == width


def test_a_transcript_is_bounded_in_both_directions():
    transcript = Transcript()
    transcript.write("x" * (3 * LONGEST_LINE))
    assert [width_of(line) for line in transcript.lines] == [LONGEST_LINE] * 3
    transcript.write("line\n" * (2 * MOST_LINES))
    assert len(transcript.lines) == MOST_LINES


def test_the_line_editor():
    editor = LineEditor()
    editor.insert("C FAR VIA")
    for key in ("ctrl+w", "backspace", "home", "delete"):
        assert editor.edit(key)
    editor.insert("CONNECT")
    assert editor.take() == "CONNECT FAR"
    editor.insert("draft")
    editor.edit("up")
    assert editor.text == "CONNECT FAR"
    editor.edit("down")
    assert editor.text == "draft"
    assert not editor.insert("x" * LONGEST_ENTRY)


def test_macros():
    assert expand("{TX}{call} DE {MYCALL}|{RX}", "N0CALL", "w1aw") == (
        "W1AW DE N0CALL\n",
        True,
        True,
    )
    for macro, cause in (("{CALL}", "other station"), ("{RST}", "means nothing")):
        with pytest.raises(AllmodeError, match=cause):
            expand(macro, "N0CALL", "")


def test_an_endless_picture_keeps_its_newest_rows():
    picture = Picture()
    for first in range(0, 2 * MOST_ROWS, 500):
        picture.put(first, 4, bytes([first // 500]) * 2000)
    assert (len(picture.pixels), picture.lines) == (MOST_ROWS, 2 * MOST_ROWS)
    picture.put(0, 4, bytes(8))
    assert len(picture.pixels) == picture.lines == 2


def _luminance(colour):
    parts = Color.parse(colour).triplet.normalized
    linear = [part / 12.92 if part < 0.04 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
    return 0.05 + 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_the_themes_load_and_their_text_is_legible():
    palettes, errors = load_palettes()
    assert not errors
    assert {"dark", "light", "amber", "terminal"} <= set(palettes)
    assert palettes["terminal"].characters.isascii()
    for palette in (each for each in palettes.values() if not each.ansi):
        for name in set(COLOURS) - {"background", "surface", "panel", "faint"}:
            pair = [_luminance(palette.colours[each]) for each in (name, "background")]
            assert max(pair) / min(pair) >= 4.5, (palette.name, name)


def test_tinted_greys_stay_grey_in_256_colours():
    palettes, _ = load_palettes()
    for name in ("dark", "light"):
        colours = palettes[name].in_256_colours().colours
        for part in ("background", "surface", "panel"):
            shown = Color.parse(colours[part]).downgrade(ColorSystem.EIGHT_BIT)
            assert len(set(shown.get_truecolor())) == 1


def test_a_definition_wraps_within_its_column():
    rows = wrapped(Definition("F2", "set up a radio or a mode", "bold"), 25)
    assert list(map(text_of, rows)) == ["F2         set up a radio", "           or a mode"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("colours = [", "cannot be used"),
        ("version = 2", "version = 1"),
        ('version = 1\n[waterfall]\ncolours = []\n[colours]\nbackground = "#000000"', "surface"),
    ],
)
def test_a_broken_theme_is_named_and_left_out(tmp_path, content, cause):
    (tmp_path / "mine.toml").write_text(content)
    palettes, (error,) = load_palettes(tmp_path)
    assert "mine" not in palettes
    assert "mine.toml" in error.cause and cause in error.cause
