"""Bytes and signals that have arrived, kept in order until the station has room for them."""

from collections import deque

from modem.devices.wires.wire import Signal


class Inbox:
    def __init__(self) -> None:
        self.size = 0
        self._items: deque[bytearray | Signal] = deque()

    def add(self, item: bytes | Signal) -> None:
        self.size += 1 if isinstance(item, Signal) else len(item)
        if isinstance(item, Signal):
            self._items.append(item)
        elif self._items and isinstance(self._items[-1], bytearray):
            self._items[-1] += item
        elif item:
            self._items.append(bytearray(item))

    def take(self, most: int) -> bytes | Signal:
        items = self._items
        if not items:
            return b""
        # Bytes that are held up may be waiting for the very signal behind them.
        held_up = not most and isinstance(items[0], bytearray)
        place = int(held_up and len(items) > 1 and items[1] is Signal.RTS_ON)
        item = items[place]
        if isinstance(item, Signal):
            del items[place]
            self.size -= 1
            return item
        data = bytes(item[:most])
        del item[:most]
        self.size -= len(data)
        if not item:
            items.popleft()
        return data
