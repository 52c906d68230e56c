"""Rules about the source that an import contract cannot state."""

import ast
import subprocess
import sys
from functools import cache

from modem.mode_table import MODES
from tests.support.process import ROOT

MOST_FILES_NAMING_A_MODE = 35
BELOW_THE_COMMANDS = ("ax25", "dsp", "engine", "mailbox", "modes", "signals")
PASS_THE_OPTION_ON = {"modem/engine/options.py"}
TABLES = {
    "modem/mode_table.py",
    "modem/commands/tables/kam.py",
    "modem/commands/tables/pk232.py",
    "modem/host/kantronics/status.py",
    "modem/host/pk232/answers.py",
}

ONE_MORE_MODE = """
import sys, types
from modem.declaration import Ability, Codec, ModeDeclaration, Spot
from modem.mode_table import MODES
from modem.ports import Port

MODES["hell"] = ModeDeclaration(
    "hell:HellMode", (Port.HF,), "Painted letters", Ability.TEXT | Ability.KEYBOARD,
    codecs=(Codec("feld", "hell", "tone"),), command="HELLschreiber",
    practice=Spot("Hell", 14_200_000, 980, "hell:partner", "Read it."),
)
from modem import Station, run_script
from modem.modes.keyboard import KeyboardMode
from modem.practice.hf import HIGHEST_HZ, SPOTS
from modem.signals.registry import DECODE_MODES, TRIALS

module = sys.modules["modem.modes.hell"] = types.ModuleType("modem.modes.hell")
module.HellMode = type("HellMode", (KeyboardMode,), {"__module__": module.__name__})
station = Station()
print(run_script(station, "HELL"), run_script(station, "OPMODE"))
assert station.radios.hf.mode.can_send
run_script(station, "PACKET\\nPMODE HELL\\nRESET")
assert station.radios.hf.mode.name == "hell"
assert "feld" in DECODE_MODES and "feld" in TRIALS
assert SPOTS[-1].mode == "hell" and SPOTS[-1].dial_hz < HIGHEST_HZ
"""


@cache
def sources():
    paths = (path for package in ("app", "modem") for path in (ROOT / package).rglob("*.py"))
    return {
        p.relative_to(ROOT).as_posix(): list(ast.walk(ast.parse(p.read_bytes()))) for p in paths
    }


def strings(nodes):
    """Those in the code, but for the names of text encodings."""
    calls = (node for node in nodes if isinstance(node, ast.Call) and node.args)
    codings = {c.args[0] for c in calls if ast.unparse(c.func).endswith((".decode", ".encode"))}
    constants = (node for node in nodes if isinstance(node, ast.Constant))
    return {node.value for node in constants if node.value != "ascii" or node not in codings}


def test_nothing_below_the_commands_asks_for_the_personality():
    telling = {"personality", "speaks_pk232", "KAM", "KWM", "PK232"}
    asking = {
        path
        for path, nodes in sources().items()
        if path.startswith(tuple(f"modem/{package}/" for package in BELOW_THE_COMMANDS))
        and telling & (strings(nodes) | {getattr(node, "attr", "") for node in nodes})
    }
    assert asking == PASS_THE_OPTION_ON


def test_only_tables_and_a_modes_own_files_spell_its_name():
    naming = {path for path, nodes in sources().items() if strings(nodes) & set(MODES)}
    assert len(naming) <= MOST_FILES_NAMING_A_MODE, sorted(naming)
    own = {f"{codec.module}.py" for mode in MODES.values() for codec in mode.codecs}
    strangers = {path for path in naming - TABLES if path.rpartition("/")[2] not in own}
    assert not {path for path in strangers if path.startswith("modem/")}


def test_one_declaration_gives_a_mode_its_command_codec_and_practice_signal():
    run = subprocess.run([sys.executable, "-c", ONE_MORE_MODE], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "-HELL-" in run.stdout
    assert "OPMODE HELL RCVE" in run.stdout
