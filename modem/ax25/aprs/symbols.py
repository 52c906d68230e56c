"""The names of the symbols that are met most."""

_PRIMARY = {
    "!": "police", "#": "digipeater", "$": "telephone", "&": "HF gateway", "'": "small aircraft",
    "*": "snowmobile", "+": "Red Cross", "-": "house", "/": "dot", ":": "fire", ";": "campsite",
    "<": "motorcycle", "=": "train", ">": "car", "?": "server", "A": "aid station", "B": "BBS",
    "C": "canoe", "F": "tractor", "H": "hotel", "I": "TCP/IP station", "K": "school",
    "O": "balloon", "P": "police car", "R": "motor home", "U": "bus", "W": "weather service",
    "X": "helicopter", "Y": "yacht", "[": "person", "^": "large aircraft", "_": "weather station",
    "`": "dish antenna", "a": "ambulance", "b": "bicycle", "c": "command post",
    "d": "fire station", "e": "horse", "f": "fire engine", "g": "glider", "h": "hospital",
    "j": "jeep", "k": "truck", "l": "laptop", "n": "node", "o": "emergency centre", "p": "dog",
    "r": "repeater", "s": "boat", "u": "large truck", "v": "van", "x": "Xastir",
    "y": "house with a beam",
}  # fmt: skip
_ALTERNATE = {
    "!": "emergency", "#": "digipeater", "&": "gateway", "'": "crash site", "-": "house",
    "0": "circle", ";": "park", ">": "vehicle", "@": "hurricane", "K": "handheld", "O": "rocket",
    "S": "satellite", "Y": "radio", "[": "person", "^": "aircraft", "_": "weather station",
    "a": "diamond", "k": "off-road vehicle", "m": "signpost", "s": "ship", "t": "tornado",
    "u": "truck", "v": "van", "w": "flood", "z": "shelter",
}  # fmt: skip


def symbol_name(symbol: str) -> str:
    """As in `car`, or `digipeater S` with an overlay; empty for a rare one."""
    table, code = symbol[:1], symbol[1:]
    name = (_PRIMARY if table == "/" else _ALTERNATE).get(code, "")
    return f"{name} {table}" if name and table.isalnum() else name
