"""From hamkit-aprs's many kinds of payload to one `Report`."""

import re
from collections.abc import Iterator
from dataclasses import replace

from hamkit import aprs

from modem.ax25.aprs import readings
from modem.ax25.aprs.message import Message
from modem.ax25.aprs.packet import Kind, Packet
from modem.ax25.aprs.report import EMERGENCY_SYMBOL, EMERGENCY_WORD, Report
from modem.codes.nmea import read_fix
from modem.codes.place import Place

_Located = aprs.Position | aprs.MicE | aprs.Object | aprs.Item

_VAGUE_KM = (0, 0.2, 2, 20, 110)  # by the number of digits left blank
_LOCATOR_KM = {4: 150, 6: 7}
_RESPONSES = {"ack": "Acknowledges", "rej": "Rejects"}
_DEFINITIONS = {"PARM": "names", "UNIT": "units", "EQNS": "scaling", "BITS": "bits and title"}
_PLAIN_POSITION = re.compile(rb"\d\d[\d ]{2}\.[\d ]{2}[NSns].\d{3}[\d ]{2}\.[\d ]{2}[EWew]")
_MIC_E_AT_REST = b"l \x1c"
_OBJECT_TIME = re.compile(rb"(?<=^;.{9}[*_]).{7}")


def read(packet: Packet) -> Report | None:
    assert packet.kind
    report = Report(packet.kind, packet.source)
    if message := packet.message:  # the library refuses too many that radios send
        return replace(report, details=(_message_in_words(message, packet.kind),))
    info = packet.info.rstrip(b"\r\n\0")
    attempts = (_parse(packet, each) for each in _more_and_more_mended(info))
    payload = next((each for each in attempts if not isinstance(each, aprs.Malformed)), None)
    if isinstance(payload, _Located):
        return _located(report, payload)
    if isinstance(payload, aprs.NMEA):
        return _from_gps(report, payload)
    if fix := read_fix(info.decode("latin-1")):  # the library refuses some with an empty field
        report = replace(report, place=fix.place, speed_kmh=readings.kmh(fix.knots))
        return replace(report, course=fix.course, altitude_m=fix.metres)
    if isinstance(payload, aprs.Maidenhead | aprs.Status) and payload.grid:
        locator = payload.grid.locator
        report = replace(report, place=Place.parse(locator), vague_km=_LOCATOR_KM[len(locator)])
        report = replace(report, symbol=_symbol(payload.symbol))
    details = tuple(filter(None, _details(payload)))
    return replace(report, details=details) if details or report.place else None


def _parse(packet: Packet, info: bytes) -> object:
    try:
        return aprs.parse_payload(info, header=aprs.Header(packet.source, packet.destination))
    except Exception:  # whatever comes from the air, the library's mistakes must not stop us
        return None


def _more_and_more_mended(info: bytes) -> Iterator[bytes]:
    """The library refuses a whole packet for one bad field, but its position may matter."""

    def in_capitals(match: re.Match[bytes]) -> bytes:
        return match[0][:8].upper() + match[0][8:9] + match[0][9:].upper()

    yield info
    yield (info := _OBJECT_TIME.sub(b"111111z", _PLAIN_POSITION.sub(in_capitals, info, count=1)))
    if info.startswith((b"`", b"'")):
        yield info[:4] + _MIC_E_AT_REST + info[7:]
    elif position := _PLAIN_POSITION.search(info):  # what follows the symbol becomes a comment
        yield info[: position.end() + 1] + b" " + info[position.end() + 1 :]


def _located(report: Report, payload: _Located) -> Report:
    more, symbol = payload.extensions, _symbol(payload.symbol)
    status = payload.message if isinstance(payload, aprs.MicE) else ""
    if isinstance(payload, aprs.Object | aprs.Item):
        report = replace(report, name=payload.name.strip(), killed=not payload.alive)
    elif more.weather:
        report = replace(report, kind=Kind.WEATHER)
    is_alarm = (
        status == "emergency" or symbol == EMERGENCY_SYMBOL or EMERGENCY_WORD in payload.comment
    )
    details = (
        _labelled("Mic-E status", status.replace("_", " ")),
        *readings.extensions(more),
        _labelled("Comment", payload.comment),
    )
    return replace(
        report,
        place=Place(payload.latitude_deg, payload.longitude_deg),
        vague_km=_VAGUE_KM[payload.ambiguity],
        symbol=symbol,
        speed_kmh=readings.kmh(more.motion.speed_knots) if more.motion else None,
        course=more.motion.course_deg if more.motion else None,
        altitude_m=readings.metric(more.altitude.measurement) if more.altitude else None,
        emergency=is_alarm and not report.killed,
        details=tuple(filter(None, details)),
    )


def _from_gps(report: Report, payload: aprs.NMEA) -> Report:
    sentence, comment = payload.sentence, _labelled("Comment", payload.comment)
    report = replace(report, symbol=_symbol(payload.symbol), details=(comment,) * bool(comment))
    if isinstance(sentence, aprs.VTG):
        report = replace(report, speed_kmh=readings.kmh(sentence.speed_knots))
        return replace(report, course=sentence.course_true_deg, details=("GPS course and speed",))
    if not sentence.coordinates or payload.position_usable is False:
        is_damaged = payload.metadata.checksum_valid is False
        words = "GPS sentence with a wrong checksum" if is_damaged else "GPS without a fix"
        return replace(report, details=(words,))
    place = Place(sentence.coordinates.latitude_deg, sentence.coordinates.longitude_deg)
    if isinstance(sentence, aprs.RMC):
        speed = readings.kmh(sentence.speed_knots)
        report = replace(report, speed_kmh=speed, course=sentence.course_deg)
    elif isinstance(sentence, aprs.GGA):
        report = replace(report, altitude_m=readings.metric(sentence.altitude_msl))
    elif isinstance(sentence, aprs.WPL):
        report = replace(report, kind=Kind.ITEM, name=sentence.name)
    return replace(report, place=place)


def _details(payload: object) -> Iterator[str]:
    match payload:
        case aprs.Weather():
            yield readings.weather(payload)
            yield _labelled("Comment", payload.comment)
        case aprs.RawWeather(weather=aprs.Weather() as weather):
            yield readings.weather(weather)
        case aprs.Telemetry():
            yield readings.telemetry(payload)
            yield _labelled("Comment", payload.comment)
        case aprs.Status():
            yield _labelled("Status", payload.text) or "Empty status"
            if beam := payload.beam:
                yield f"Beam heading {beam.heading_deg:.0f}°, {beam.erp_w:g} W radiated"
        case aprs.Maidenhead():
            yield _labelled("Comment", payload.comment)
        case aprs.Query():
            yield f"Query to all: {payload.name}"
        case aprs.Capabilities():
            pairs = (filter(None, (each.name, each.value)) for each in payload.tokens)
            yield _labelled("Capabilities", ", ".join(map("=".join, pairs)))
        case aprs.UserDefined():
            yield f"User-defined data, of format {(payload.user_id + payload.user_type).hex()}"


def _message_in_words(message: Message, kind: Kind) -> str:
    to, text = message.addressee, message.text
    if message.response:
        return f"{_RESPONSES[message.response]} message {message.number} from {to}"
    if kind is Kind.TELEMETRY:
        return f"Telemetry {_DEFINITIONS[text[:4]]} for {to}: {text[5:]}"
    if kind is Kind.MESSAGE:
        also = f", and acknowledges {message.reply_ack}" * bool(message.reply_ack)
        return f"Message to {to}{also}: {text}"
    if to.startswith("NWS"):
        return f"Weather bulletin {to[4:]}: {text}"
    what = "Announcement" if to[3:4].isalpha() else "Bulletin"
    return f"{what}{f' to {to[4:]}' * bool(to[4:])}: {text}"


def _symbol(symbol: aprs.Symbol | None) -> str:
    return symbol.table_id + symbol.code if symbol else ""


def _labelled(label: str, text: str) -> str:
    return f"{label}: {text.strip()}" if text.strip() else ""
