"""What a GPS receiver says."""

from modem.codes.checksum import checksum


def sentence(text):
    return f"${text}*{checksum(text.encode()):02X}\r\n".encode()


def report(second, knots=0.0, course=0.0, place="4807.038,N,01131.000,E", status="A", mode="A"):
    time = f"12{second // 60 % 60:02}{second % 60:02}.00"
    quality = int(status == mode == "A")
    return sentence(f"GPGGA,{time},{place},{quality},08,0.9,545.4,M,46.9,M,,") + sentence(
        f"GPRMC,{time},{status},{place},{knots:.1f},{course:.1f},230326,,,{mode}"
    )
