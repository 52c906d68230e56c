"""What an operator may want to do. The wizards and the palette's actions are grouped by it."""

from enum import StrEnum


class Aim(StrEnum):
    ANY = ""  # always in view, in no group
    SET_UP = "Set up the station"
    MODE = "Change mode"
    SIGNALS = "Find and tune a signal"
    PEOPLE = "Type to other people"
    WATCH = "Watch packet traffic"
    APRS = "Use APRS"
    MAIL = "Send mail and files"
    DEVICES = "Link serial devices"
    BROADCASTS = "Receive broadcasts"
    PRACTICE = "Practise without a radio"
    SCREEN = "Arrange the screen"
