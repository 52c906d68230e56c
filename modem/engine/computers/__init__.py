"""The serial port and the TCP servers by which computers reach a station."""
