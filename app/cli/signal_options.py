"""The options that `decode` and `encode` share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from modem.signals.registry import unused

if TYPE_CHECKING:
    from modem.signals.base import SignalOptions

Command = TypeVar("Command", bound=Callable[..., Any])

_LARGEST = 100_000


class _Positive(click.ParamType):
    name = "number"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number = click.FLOAT.convert(value, param, ctx)
        if not 1 <= number <= _LARGEST:
            self.fail(f"{value} is not from 1 to {_LARGEST}", param, ctx)
        return number


def with_options(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Several options as one decorator, listed by --help in the order given."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def signal_options(modes: tuple[str, ...]) -> Callable[[Command], Command]:
    number = _Positive()
    return with_options(
        click.option(
            "--mode",
            required=True,
            type=click.Choice(modes, case_sensitive=False),
            metavar="MODE",
            help=f"One of {', '.join(modes)}.",
        ),
        click.option("--baud", type=number, help="Speed; for fax, lines a minute."),
        click.option("--mark", type=number, metavar="HZ", help="Mark tone; for fax, white."),
        click.option("--space", type=number, metavar="HZ", help="Space tone; for fax, black."),
        click.option(
            "--tone", type=number, metavar="HZ", help="The CW or PSK tone, or the centre of two."
        ),
        click.option("--wpm", type=number, help="CW speed in words a minute."),
        click.option("--invert", is_flag=True, help="Exchange mark and space."),
        click.option(
            "--framing", metavar="8N1", help="Data bits, parity and stop bits; for fax, the IOC."
        ),
        click.option(
            "--usos/--no-usos", default=None, help="Whether a space returns Baudot to letters."
        ),
        click.option(
            "--figures",
            type=click.Choice(["us", "ita2"], case_sensitive=False),
            help="The punctuation of Baudot.",
        ),
    )


def mention_unused(mode: str, options: "SignalOptions") -> None:
    """Not an error, since a script may give the same options to every mode."""
    if names := unused(mode, options):
        click.echo(f"--mode {mode} ignores --{', --'.join(names)}.", err=True)
