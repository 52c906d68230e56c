"""`allmode` itself, and the subcommands, each imported only when it is used."""

import sys
from importlib import import_module
from typing import Any

import click

from app.cli.process import take_keyboard_from_terminal
from app.cli.station_options import station_options
from modem.errors import AllmodeError

_SUBCOMMANDS = ("serve", "bench", "decode", "encode", "doctor", "completion")


class _Subcommands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUBCOMMANDS:
            return None
        return getattr(import_module(f"app.cli.{cmd_name}"), cmd_name)


@click.group(
    cls=_Subcommands,
    invoke_without_command=True,
    subcommand_metavar="[COMMAND]",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@station_options
@click.version_option(package_name="allmode", message="allmode %(version)s")
@click.pass_context
def allmode(context: click.Context, **given: Any) -> int:
    """A radio data station in a terminal. Without a command, open the workstation.

    To try it with no radio: allmode --practice --mycall N0CALL
    """
    if command := context.invoked_subcommand:
        if any(given.values()):
            raise AllmodeError(f"Options come after {command}", f"See allmode {command} --help.")
        return 0
    from app.cli.running import keep_pauses_short, leave
    from modem.devices.sound.feeds import standard_input
    from modem.devices.sound.spec import names_stdin
    from modem.engine import Engine, StationOptions

    with Engine(StationOptions(**given)) as engine:
        if engine.settings.dte.lower() == "stdio":
            raise AllmodeError("The screen needs the terminal", "Use allmode serve --dte stdio.")
        if any(map(names_stdin, engine.settings.audio)) and not sys.stdin.isatty():
            audio = standard_input()
            if engine.status.practice:
                audio.close()  # it is kept for when the practice band is left
            take_keyboard_from_terminal()
        if not (sys.stdin.isatty() or sys.stderr.isatty()):
            raise AllmodeError("The workstation needs a terminal", "Use allmode serve instead.")
        engine.handle_signals()
        keep_pauses_short(engine)
        from app.workstation import run

        status = run(engine)
    return leave(engine, status)
