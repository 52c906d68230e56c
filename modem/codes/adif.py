"""Contacts in ADIF, the form in which logging programs exchange them."""

import re
from dataclasses import dataclass
from datetime import datetime

from modem.codes.spelling import latin
from modem.errors import AllmodeError

_VERSION = "3.1.4"
_CALL = re.compile(r"(?=.*[A-Z])[A-Z0-9/]{3,20}")
# ADIF's mode and submode, where its name is not ours.
_MODES = {
    "AMTOR": ("TOR", ""),
    "ASCII": ("RTTY", "ASCI"),
    "PACKET": ("PKT", ""),
    "PSK31": ("PSK", "PSK31"),
    "PSK63": ("PSK", "PSK63"),
}
_BANDS_MHZ = {
    "2190m": (0.1357, 0.1378), "630m": (0.472, 0.479), "160m": (1.8, 2), "80m": (3.5, 4),
    "60m": (5.06, 5.45), "40m": (7, 7.3), "30m": (10.1, 10.15), "20m": (14, 14.35),
    "17m": (18.068, 18.168), "15m": (21, 21.45), "12m": (24.89, 24.99), "10m": (28, 29.7),
    "6m": (50, 54), "4m": (70, 71), "2m": (144, 148), "1.25m": (222, 225), "70cm": (420, 450),
    "33cm": (902, 928), "23cm": (1240, 1300),
}  # fmt: skip


@dataclass(frozen=True)
class Contact:
    call: str
    time: datetime  # UTC
    mode: str
    hertz: int | None = None
    report_sent: str = ""
    report_received: str = ""
    comment: str = ""
    mycall: str = ""


def check(contact: Contact) -> None:
    if not _CALL.fullmatch(contact.call):
        raise AllmodeError(
            f"{contact.call!r} is not a call sign" if contact.call else "The call sign is missing",
            "Use letters, digits and /, as in G4ABC/P.",
        )
    if not contact.mode:
        raise AllmodeError("The mode is missing", "Type one, such as RTTY.")


def header() -> str:
    import adif_io

    fields = {"ADIF_VER": _VERSION, "PROGRAMID": "allmode"}
    return f"Contacts logged by allmode\n{adif_io.headers_from_dict(fields)}"


def record(contact: Contact) -> str:
    """The format holds ASCII alone, so other letters are spelt out."""
    import adif_io

    mode, submode = _MODES.get(contact.mode, (contact.mode, ""))
    megahertz = (contact.hertz or 0) / 1e6
    bands = (band for band, (low, high) in _BANDS_MHZ.items() if low <= megahertz <= high)
    fields = {
        "CALL": contact.call,
        "QSO_DATE": f"{contact.time:%Y%m%d}",
        "TIME_ON": f"{contact.time:%H%M%S}",
        "FREQ": f"{megahertz:.6f}" if megahertz else "",
        "BAND": next(bands, ""),
        "MODE": mode,
        "SUBMODE": submode,
        "RST_SENT": contact.report_sent,
        "RST_RCVD": contact.report_received,
        "COMMENT": contact.comment,
        "STATION_CALLSIGN": contact.mycall,
    }
    plain = {name: re.sub("[^ -~]", "?", latin(text)) for name, text in fields.items()}
    return str(adif_io.qso_from_dict(plain))


def is_cut_short(content: bytes) -> bool:
    """Whether a field follows the end of the last record."""
    return bool(re.search(rb"<\w+:", re.split(rb"(?i)<eo[rh]>", content)[-1]))


def calls(text: str) -> list[str]:
    """One for each record. Raises ValueError for what is not ADIF."""
    import adif_io

    try:
        records = adif_io.read_from_string(text)[0] if text.strip() else []
    except adif_io.AdifError as error:
        raise ValueError(str(error)) from error
    return [each.get("CALL", "").upper() for each in records]
