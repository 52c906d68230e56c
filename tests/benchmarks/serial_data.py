"""The serial data modes: silence on noise, and throughput, in simulated time."""

import argparse

from tests.support.air import Air
from tests.support.serial_data import Device, random_bytes

FRAMED = [(mode, baud) for mode in ("TUP", "POLL", "LINESUB") for baud in (1200, 9600)]
CASES = [*FRAMED, ("MODEM", 1200)]


def pair(air, mode, baud):
    settings = {"hbaud": baud, "paclen": 0, "conmode": "TRANS"}
    return Device(air, "STNA", mode, pollid=1, **settings), Device(air, "STNB", mode, **settings)


def bytes_from_noise(mode, baud, seconds, seed):
    air = Air(snr_db=0, seed=seed, block=4800)
    device = Device(air, "STNA", mode, hbaud=baud)
    air.run(seconds)
    return len(device.received)


def share_of_byte_rate(mode, baud, count, seed):
    """From the write to the last byte's arrival; None if anything was lost or changed."""
    air, data = Air(snr_db=25, seed=seed), random_bytes(count, seed)
    near, far = pair(air, mode, baud)
    frames = [data[start : start + 256] for start in range(0, count, 256)]
    expected = b"".join(b"0001" * (mode == "POLL") + frame for frame in frames)
    near.write(data)
    air.run_until(lambda: len(far.received) >= len(expected), 10 + 20 * count / baud)
    return count / air.now / (baud / 8) if far.received == expected else None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modes", nargs="*", help="such as TUP; all if none is named")
    parser.add_argument("--noise-seconds", type=int, default=600)
    parser.add_argument("--bytes", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print("mode     baud  bytes from noise  share of byte rate")
    for mode, baud in CASES:
        if options.modes and mode not in options.modes:
            continue
        noise = bytes_from_noise(mode, baud, options.noise_seconds, options.seed)
        share = share_of_byte_rate(mode, baud, options.bytes, options.seed)
        rate = "DAMAGED" if share is None else f"{share:.1%}"
        print(f"{mode:8} {baud} {noise:17} {rate:>19}", flush=True)


if __name__ == "__main__":
    main()
