import pytest

from modem.commands.personality import NAMES, personality
from scripts.command_reference import PAGE, page


def test_the_reference_is_current():
    current = PAGE.read_text(encoding="utf-8") == page()
    assert current, "Run: python -m scripts.command_reference"


@pytest.mark.parametrize("name", NAMES)
def test_the_reference_names_every_command(name):
    text = page().upper()
    assert [each.name for each in personality(name).commands if f"`{each.name}`" not in text] == []


def test_two_names_for_one_purpose_share_a_row():
    assert "| `AUTOLf` (`ON`) | `ALFDisp` (`ON`) | Follow each" in page()
