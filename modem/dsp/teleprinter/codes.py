"""The compiled loops that try every code against a character's bits, and measure the best."""

import math

from modem.dsp.baseband import Complex
from modem.dsp.compiled import compiled, inlined
from modem.dsp.teleprinter.filters import MARK, SPACE, phasor
from modem.dsp.teleprinter.levels import weigh
from modem.dsp.teleprinter.timing import Integers
from modem.dsp.window import Reals

BY_POWER, BY_PHASE = range(2)
# The columns of a character's measures. Clarity is about zero or less in noise; the margin is the
# log odds of the least certain bit; scatter is the power in changes of strength that noise leaves.
MEASURES = CLARITY, MARGIN, FRAMED, SENT_POWER, OTHER_POWER, SCATTER = range(6)

_CONTRAST_OF_NOISE, _COHERENCE_OF_NOISE = 0.52, 1.08  # what each bit of noise seems to score
_LEAST_EVENNESS, _FAINT = 0.27, 0.4


@inlined
def _power(value: complex) -> float:
    return value.real * value.real + value.imag * value.imag


@inlined
def _weigh(amplitude: float, value: complex) -> float:
    return weigh(amplitude * amplitude, _power(value))


@compiled
def best_codes(
    bits: Complex,
    amplitudes: Reals,
    slip: float,
    bias: float,
    softness: float,
    flutter: bool,
    foretold: Complex,
    favour: Reals,
    paths: Complex,
    energies: Reals,
    codes: Integers,
    scores: Reals,
    measures: Reals,
) -> None:
    """Fills `codes` and `scores`, each BY_POWER and BY_PHASE, and the MARGIN of `measures`.

    Each inner bit doubles the `paths`: the sums of space and of mark, and the slip so far.
    """
    back, edge, stop = phasor(-slip), phasor(-bias), bits.shape[2] - 1
    for n in range(len(bits)):
        space, mark = amplitudes[n, SPACE], amplitudes[n, MARK]
        paths[0, SPACE] = bits[n, SPACE, 1] * edge + foretold[0, SPACE, n]
        paths[0, MARK] = bits[n, MARK, 0] + foretold[0, MARK, n]
        paths[0, 2] = back * edge
        energies[0] = space * space + 2 * mark * mark
        by_power = _weigh(space, bits[n, SPACE, 1]) - energies[0]
        by_power += _weigh(mark, bits[n, MARK, 0]) + _weigh(mark, bits[n, MARK, stop])
        margin = 1e30
        for place in range(2, stop):
            count, if_space, if_mark = 1 << place - 2, bits[n, SPACE, place], bits[n, MARK, place]
            as_space = _weigh(space, if_space) - space * space
            as_mark = _weigh(mark, if_mark) - mark * mark
            by_power += max(as_space, as_mark)
            margin = margin if flutter else min(margin, abs(as_space - as_mark))
            lean = _power(if_mark) - _power(if_space) if flutter else as_mark - as_space
            if lean > 0:
                codes[n, BY_POWER] += count
            for code in range(count):
                turn = paths[code, 2]
                paths[code + count, SPACE] = paths[code, SPACE]
                paths[code + count, MARK] = paths[code, MARK] + if_mark * turn
                paths[code + count, 2] = turn
                energies[code + count] = energies[code] + mark * mark
                energies[code] += space * space
                if 2 * code >= count:  # the bit before was mark
                    turn *= edge
                    energies[code] -= softness * space * mark
                paths[code, SPACE] += if_space * turn
                paths[code, 2] = turn * back
        best, ending = -1e30, bits[n, MARK, stop] + foretold[1, MARK, n]
        for code in range(len(paths)):
            turn = paths[code, 2]
            score = _weigh(space, paths[code, SPACE] + foretold[1, SPACE, n] * turn)
            score += _weigh(mark, paths[code, MARK] + ending * turn)
            score += favour[code] - energies[code]
            if score > best:
                best, codes[n, BY_PHASE] = score, code
        best -= favour[codes[n, BY_PHASE]]
        for side in range(2):
            best -= _weigh(space, foretold[side, SPACE, n]) + _weigh(mark, foretold[side, MARK, n])
        scores[n, BY_POWER], scores[n, BY_PHASE], measures[n, MARGIN] = by_power, best, margin


@compiled
def measure(
    bits: Complex,
    amplitudes: Reals,
    turns: Complex,
    slip: float,
    bias: float,
    flutter: bool,
    codes: Integers,
    measures: Reals,
    sums: Complex,
    products: Complex,
) -> None:
    """What the bits show, now that the tone of each is known: fills the last three.

    A row of `sums` has space and mark added in phase, and the slip of the whole character.
    """
    back, edge, count = phasor(-slip), phasor(-bias), bits.shape[2]
    for n in range(len(bits)):
        pattern = 1 | codes[n] << 2 | 1 << count - 1
        edges = ~pattern & pattern << 1  # the spaces that follow a mark
        sent, other, in_phase, scatter, head, tail, framed = 0.0, 1e-9, 0.0, 0.0, 0.0, 0.0, 1.0
        for tone in range(2):
            uses, sizes, powers, total, turn = 0, 0.0, 0.0, 0j, 1 + 0j
            for place in range(count):
                value, is_mark = bits[n, tone, place], pattern >> place & 1
                power = _power(value)
                if edges >> place & 1:
                    turn *= edge
                if is_mark == tone:
                    uses, sizes, powers = uses + 1, sizes + math.sqrt(power), powers + power
                    total += value * turns[tone, place] * turn
                    head += power * (place < 2)
                    tail += power * (place >= count - 2)
                    if place < 2 or place == count - 1:
                        framed *= power > _power(bits[n, 1 - tone, place])
                    between = changes = 0
                    for later in range(place + 1, count):
                        changes += edges >> later & 1
                        if pattern >> later & 1 == tone:
                            product = bits[n, tone, later] * value.conjugate()
                            products[tone, later - place, between, changes] += product * (4 / count)
                        else:
                            between += 1
                else:
                    other += power
                if not is_mark:
                    turn *= back
            sums[n, tone], sums[n, 2] = total, turn.conjugate()
            sent += powers
            in_phase += _power(total) / uses
            scatter += powers - sizes * sizes / uses
        # From the share of energy that the code leaves unexplained, so level plays no part.
        contrast = max(sent - other, 0.0) / (sent + other)
        by_power = -count * (math.log(1.001 - contrast * contrast) + _CONTRAST_OF_NOISE)
        by_phase = -(2 * count - 2) * math.log(1.001 - in_phase / (sent + other))
        clarity = max(by_power, by_phase - _COHERENCE_OF_NOISE * count)
        # Half noise and half the start or end of a signal is no character.
        space, mark = amplitudes[n, SPACE] ** 2, amplitudes[n, MARK] ** 2
        head = (head + _FAINT) / (mark + space + _FAINT)
        tail = (tail + _FAINT) / (mark + (mark if pattern >> count - 2 & 1 else space) + _FAINT)
        is_even = flutter or min(head, tail) > _LEAST_EVENNESS * max(head, tail)
        measures[n, CLARITY] = clarity if is_even else -1e9
        measures[n, SENT_POWER], measures[n, OTHER_POWER] = sent + 1e-9, other
        measures[n, FRAMED] = framed
        measures[n, SCATTER] = scatter * count / (count - 2) - other / 2
