"""YAPP, the file transfer of packet BBSes: bytes and time in, packets out."""
