"""The options that the workstation and `serve` share."""

from pathlib import Path

import click

from app.cli.signal_options import with_options

PERSONALITY = click.option(
    "--personality",
    type=click.Choice(["kam", "kwm", "pk232"], case_sensitive=False),
    help="Whose commands to speak [kam].",
)
FOLDER = click.Path(file_okay=False, readable=False, path_type=Path)
HOME = click.option("--home", type=FOLDER, metavar="DIR", help="Settings, mailbox and logs.")

station_options = with_options(
    HOME,
    click.option("--mycall", metavar="CALL", help="Your call sign."),
    PERSONALITY,
    click.option(
        "--vhf-audio",
        metavar="CARD",
        help="A sound card's name, NAME:left, NAME:right, IN+OUT, file:PATH or none. From an SDR: "
        "stdin, pipe:PATH or udp:PORT, with @RATE if not 48000, and +CARD to transmit.",
    ),
    click.option("--hf-audio", metavar="CARD", help="The same for the HF radio."),
    click.option(
        "--vhf-ptt",
        metavar="LINE",
        help="rts:PORT, dtr:PORT, -rts:PORT (inverted), rts+dtr:PORT, rigctld:HOST:PORT, "
        "rigctld-data:HOST:PORT, flrig:HOST:PORT, cm108:DEVICE, gpio:CHIP:LINE or vox.",
    ),
    click.option("--hf-ptt", metavar="LINE", help="The same for the HF radio."),
    click.option("--hf-key", metavar="LINE", help="A serial pin or GPIO line for FSK and CW."),
    click.option(
        "--dte",
        metavar="SPEC",
        help="The unit's RS-232 port: a serial device, pty:PATH, tcp:PORT, rfc2217:PORT or stdio.",
    ),
    click.option("--kiss", metavar="PORT", help="Serve KISS on this TCP port, or HOST:PORT."),
    click.option("--agw", metavar="PORT", help="Serve AGWPE on this TCP port, or HOST:PORT."),
    click.option("--practice", is_flag=True, help="Use the practice band, and no radio."),
)
