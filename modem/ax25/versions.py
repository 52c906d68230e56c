"""What tells the versions of AX.25 apart."""

from enum import Enum

from modem.ax25.frame import EXTENDED_MODULUS, MODULUS, Frame, FrameType, Role

CALLS = (FrameType.SABM, FrameType.SABME)
_SINCE_2_2 = (FrameType.SREJ, FrameType.SABME, FrameType.XID, FrameType.TEST)


class Version(Enum):
    V1 = "1"
    V2_0 = "2.0"
    V2_2 = "2.2"

    @classmethod
    def of(cls, frame: Frame) -> "Version":
        """The version of a call, or of the answer to a SABM."""
        if frame.type is FrameType.SABME:
            return cls.V2_2
        return cls.V1 if frame.role is Role.VERSION_1 else cls.V2_0

    @property
    def is_extended(self) -> bool:
        """Whether it numbers modulo 128, negotiates by XID and sends segments."""
        return self is Version.V2_2

    @property
    def modulus(self) -> int:
        return EXTENDED_MODULUS if self.is_extended else MODULUS

    @property
    def can_poll(self) -> bool:
        return self is not Version.V1

    @property
    def call_type(self) -> FrameType:
        return FrameType.SABME if self.is_extended else FrameType.SABM

    def role(self, *, command: bool) -> Role:
        if self is Version.V1:
            return Role.VERSION_1
        return Role.COMMAND if command else Role.RESPONSE

    def knows(self, kind: FrameType) -> bool:
        return kind is not FrameType.UNKNOWN and (self.is_extended or kind not in _SINCE_2_2)
