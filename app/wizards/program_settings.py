"""What other programs need to be told to find the station."""

from typing import NamedTuple


class Server(NamedTuple):
    protocol: str
    kind: str  # as the engine's status names its clients
    setting: str
    usual_port: int


AGW, KISS = Server("AGWPE", "AGW", "agw_server", 8000), Server("KISS", "KISS", "kiss_server", 8001)


class Program(NamedTuple):
    """`lines` may name `{host}`, `{port}` and `{call}`."""

    purpose: str
    server: Server
    where: str
    lines: str
    then: str

    def settings(self, host: str, port: int, call: str) -> str:
        return self.lines.format(host=host, port=port, call=call)


PROGRAMS = {
    "Pat": Program(
        "Winlink mail, from version 0.14",
        AGW,
        "Run “pat configure”, and make these two entries read:",
        '"ax25": {{"engine": "agwpe"}},\n"agwpe": {{"addr": "{host}:{port}", "radio_port": 0}},',
        "Then call a gateway with: pat connect ax25+agwpe:///CALL-10",
    ),
    "Xastir": Program(
        "APRS on detailed maps",
        AGW,
        "With Xastir closed, put these in ~/.xastir/config/xastir.cnf, in place of the lines "
        "that begin alike:",
        "DEVICE0_TYPE:12\nDEVICE0_HOST:{host}\nDEVICE0_SPEED:{port}\nDEVICE0_FILTER_PARAMS:1\n"
        "DEVICE0_TXMT:1\nDEVICE0_ONSTARTUP:1",
        "That replaces its first interface. Then start Xastir.",
    ),
    "LinBPQ": Program(
        "A node and a BBS",
        KISS,
        "Add this port to bpq32.cfg:",
        "PORT\n ID=allmode VHF\n TYPE=ASYNC\n PROTOCOL=KISS\n IPADDR={host}\n TCPPORT={port}\n"
        " CHANNEL=A\nENDPORT",
        "Give the node a call sign or SSID that is not this station's, and restart it.",
    ),
    "Paracon": Program(
        "A packet terminal",
        AGW,
        "Put these in paracon.cfg:",
        "[Setup]\nhost = {host}\nport = {port}\ncallsign = {call}",
        "Then start Paracon.",
    ),
    "Reticulum": Program(
        "A mesh; few amateur licences allow its ciphers",
        KISS,
        "Add this under [interfaces] in ~/.reticulum/config:",
        "[[allmode]]\ntype = TCPClientInterface\nenabled = yes\ntarget_host = {host}\n"
        "target_port = {port}\nkiss_framing = yes\nfixed_mtu = 500\nbitrate = 1200",
        "Then restart rnsd.",
    ),
    "Another, by AGWPE": Program(
        "The station makes the connections",
        AGW,
        "Tell the program that AGWPE is at:",
        "{host}:{port}",
        "Its first radio port is VHF, and its second is HF.",
    ),
    "Another, by KISS": Program(
        "The program handles whole frames",
        KISS,
        "Tell the program that a KISS TNC is on TCP at:",
        "{host}:{port}",
        "KISS port 0 is VHF, and port 1 is HF.",
    ),
}
