import locale
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.codes.text import read_text
from modem.commands.script import run_script
from modem.engine.storage.settings_file import SettingsFile
from modem.errors import AllmodeError
from modem.ports import Pair
from modem.settings.model import PARAMETERS, Settings
from modem.station import Station

CLEAN = """\
version = 1
# my station
mycall = "N0CALL-7"  # the portable one
echo = false
txdelay = {hf = 40, vhf = 20}
btext = "Grüße = On # true"
"""


def load(tmp_path, content):
    path = tmp_path / "settings.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return SettingsFile(path).load()


def test_a_clean_file(tmp_path):
    settings = Settings(load(tmp_path, CLEAN))
    assert (str(settings.mycall.vhf), settings.echo) == ("N0CALL-7", False)
    assert settings.txdelay == Pair(40, 20)
    assert "Grüße = On # true" in settings.show("btext")


@pytest.mark.parametrize(
    "variant",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.encode() + "# Noë added this\n".encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("mycall", "MyCall").replace("N0CALL", "n0call").replace("hf =", "HF ="),
        CLEAN.replace("version", "VERSION").replace("false", "FALSE"),
        CLEAN.replace("false", "Off"),
        CLEAN.replace("{hf = 40, vhf = 20}", '"40/20"'),
        CLEAN.replace("version = 1\n", "").rstrip(),
    ],
)
def test_other_ways_of_saving_it_read_alike(tmp_path, variant):
    assert load(tmp_path, variant) == load(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("paclen = 999", "out of range"),
        ("paclin = 3", "Did you mean paclen"),
        ("paclen = {uhf = 3}", "no port"),
        ("paclen = [1, 2]", "single value"),
        ("paclen = true", "not understood"),
        ('ctext = "unfinished', "Write it as"),
        ("echo = true", "already exists"),
        ("ECHO = true", "twice"),
        ("[radio]", "no parameter"),
    ],
)
def test_a_mistake_names_its_line_and_the_file_is_kept(tmp_path, line, words):
    content = f"{CLEAN}{line}\n\nmaxframe = 2\n"
    with pytest.raises(AllmodeError, match=rf"settings\.toml, line 7: .*{words}"):
        load(tmp_path, content)
    with pytest.raises(AllmodeError):
        SettingsFile(tmp_path / "settings.toml").save({"echo": True})
    assert (tmp_path / "settings.toml").read_text() == content


@pytest.mark.parametrize(
    "line",
    [
        'ctext = "Grüße, Zo'.encode() + b'\xeb"',
        b'ctext = "\x93' + 'Привет"'.encode(),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_stray_byte_among_utf8_names_its_line(tmp_path, line, encoding):
    with pytest.raises(AllmodeError, match=r"line 7: Character \d+ \([ë“]\) is not UTF-8"):
        load(tmp_path, CLEAN.encode(encoding) + line)


def test_a_stray_byte_garbles_no_other_accent_of_a_text_to_send():
    assert read_text("Grüße, Zo".encode() + b"\xeb") == "Grüße, Zoë"


@pytest.mark.parametrize(
    ("text", "code_page"), [("Привет", "cp1251"), ("你好", "cp936"), ("テスト", "cp932")]
)
def test_another_script_is_read_in_the_computers_own_code_page_or_refused(
    tmp_path, monkeypatch, text, code_page
):
    content = f'version = 1\nbtext = "{text}"'.encode(code_page)
    monkeypatch.setattr(locale, "getencoding", lambda: "UTF-8")
    with pytest.raises(AllmodeError, match=r"line 2: .*Save the file as UTF-8"):
        load(tmp_path, content)
    with pytest.raises(AllmodeError, match=r"Line 2: .*Save the file as UTF-8"):
        run_script(Station(), f"ECHO ON\nBTEXT {text}".encode(code_page))
    monkeypatch.setattr(locale, "getencoding", lambda: code_page)
    assert text in Settings(load(tmp_path, content)).show("btext")


def test_a_newer_version_is_refused(tmp_path):
    with pytest.raises(AllmodeError, match="newer allmode"):
        load(tmp_path, "version = 2\nhyperdrive = true")


def test_saving_keeps_comments_and_edits_made_meanwhile(tmp_path):
    load(tmp_path, CLEAN)
    file = SettingsFile(path := tmp_path / "settings.toml")
    settings = Settings(file.load())
    path.write_text(CLEAN.replace("false", "true") + "budlist = true\n")
    settings.set_text("mycall", "W1AW")
    settings.make_permanent()
    file.save(settings.saved)
    expected = CLEAN.replace("false", "true").replace("N0CALL-7", "W1AW") + "budlist = true\n"
    assert path.read_text() == expected


@pytest.mark.parametrize("personality", ["KAM", "KWM", "PK232"])
def test_every_parameter_survives_saving(tmp_path, personality):
    values = Settings({"personality": personality}).in_force
    SettingsFile(path := tmp_path / "settings.toml").save(values)
    assert tomllib.loads(path.read_text()).keys() == {"version", *PARAMETERS}
    assert SettingsFile(path).load() == values


@given(st.text(st.characters(codec="utf-8"), max_size=20))
def test_any_text_survives_saving(tmp_path, text):
    settings = Settings()
    settings.set_text("ctext", text)
    settings.make_permanent()
    SettingsFile(path := tmp_path / "settings.toml").save(settings.saved)
    assert SettingsFile(path).load() == settings.saved


def test_restoring_defaults_twice_keeps_both_backups(tmp_path):
    load(tmp_path, CLEAN)
    file = SettingsFile(path := tmp_path / "settings.toml")
    file.save({}, keep_backup=True)
    assert file.load() == {}
    file.save({}, keep_backup=True)
    assert path.with_name("settings.toml.bak.1").read_text() == CLEAN


@given(st.lists(st.sampled_from([*"=[]{}.,\"'\n #\\0", "echo", "paclen", "hf", "version"])))
def test_any_content_is_read_or_refused(tmp_path, pieces):
    try:
        assert load(tmp_path, "".join(pieces)).keys() <= PARAMETERS.keys()
    except AllmodeError as error:
        assert "settings.toml" in error.cause
