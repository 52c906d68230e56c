"""Finds a chart's edge, which is where its lines should be cut. Places are shares of a line.

The rows are greys from 0 for black to 1 for white, and each runs on into the next.
"""

import numpy as np

from modem.dsp.fax.signal import PULSE_SHARE

_BAND_ROWS = 8  # averaged, so that noise and a path's changing delay are not taken for drawing
_EVEN_GREYS, _EVEN_SHARE = 0.15, 0.97
_LEAST_MARGIN, _PLAIN_MARGIN = 0.015, 0.06
_BORDER_REACH = 0.003
_BORDER_DARKNESS, _BORDER_SHARE = 0.3, 0.9
_CROSSING_REACH, _CROSSING_LIKENESS = 0.002, 0.15
_DRAWN_GREYS, _DRAWN_REACH = 0.3, 0.008
_LEAST_DRAWING, _LEAST_CROSSINGS = 0.02, 3


def edge_after_phasing(rows: np.ndarray) -> float:
    """Stations begin a line at the start of the phasing pulse, at its middle or at its end.

    The start is believed unless the drawing runs across it, or lies between it and a border.
    """
    places = (0, PULSE_SHARE, PULSE_SHARE / 2)
    columns = np.rint(np.array(places) * rows.shape[1]).astype(int)
    bands = _bands(rows)
    is_border = _borders(bands)[columns] > 0
    is_drawn = _most_near(np.abs(bands - np.median(bands, axis=0)) > _DRAWN_GREYS, _DRAWN_REACH)
    if is_border.any() and is_drawn[:, 0].sum() >= _LEAST_CROSSINGS:
        return places[is_border.argmax()]
    return places[(is_border | ~_is_crossed(rows)[columns]).argmax()]


def edge_after_late_start(rows: np.ndarray) -> float:
    """The middle of the margin, or else the darkest upright border; 0 if there is neither."""
    bands, width = _bands(rows), rows.shape[1]
    borders = _borders(bands)
    is_framed = _most_near(borders, 2 * _BORDER_REACH) > 0
    best, edge = 0.0, int(borders.argmax())
    for first, count in _even_runs(bands):
        # A blank strip of sea is as even as a margin, but has no frame beside it.
        sides = int(is_framed[first]) + int(is_framed[(first + count) % width])
        least = _LEAST_MARGIN if sides or not borders.any() else _PLAIN_MARGIN
        if least * width <= count < width and count * (1 + sides) > best:
            best, edge = count * (1 + sides), first + count // 2
    return edge % width / width


def _bands(rows: np.ndarray) -> np.ndarray:
    whole = rows[: len(rows) // _BAND_ROWS * _BAND_ROWS]
    return whole.reshape(-1, _BAND_ROWS, rows.shape[1]).mean(axis=1)


def _most_near(values: np.ndarray, reach: float) -> np.ndarray:
    columns = round(reach * values.shape[-1])
    return np.max([np.roll(values, by, axis=-1) for by in range(-columns, columns + 1)], axis=0)


def _borders(bands: np.ndarray) -> np.ndarray:
    """For each column, how dark a line runs near it from top to bottom; 0 where none does."""
    darkness = _most_near(np.median(bands, axis=1, keepdims=True) - bands, _BORDER_REACH)
    is_whole = (darkness > _BORDER_DARKNESS).mean(axis=0) >= _BORDER_SHARE
    return darkness.mean(axis=0) * is_whole


def _is_crossed(rows: np.ndarray) -> np.ndarray:
    """Whether what is drawn just left of each column goes on to its right."""
    drawing = rows - np.median(rows, axis=1, keepdims=True)
    drawing -= drawing.mean(axis=0)
    reach = max(round(_CROSSING_REACH * rows.shape[1]), 1)
    left, right = (np.roll(drawing, by) for by in (reach, -reach))
    shared, power = (left * right).mean(axis=0), (left**2 + right**2).mean(axis=0) / 2
    crossings = (_bands(left * right) > _LEAST_DRAWING).sum(axis=0)
    is_unbroken = (shared > _CROSSING_LIKENESS * power) & (crossings >= _LEAST_CROSSINGS)
    # An edge is a break at one column, and phasing may miss that by a little.
    return ~_most_near(~is_unbroken, _CROSSING_REACH / 2)


def _even_runs(bands: np.ndarray) -> list[tuple[int, int]]:
    """The first column and the width of each strip that is one grey from top to bottom."""
    greys = np.median(bands, axis=0)
    is_even = (np.abs(bands - greys) < _EVEN_GREYS).mean(axis=0) >= _EVEN_SHARE
    origin = int(np.argmin(is_even))
    runs: list[tuple[int, int]] = []
    first, count = origin, 0
    for column in np.roll(np.arange(len(greys)), -origin).tolist():
        if count and (not is_even[column] or abs(greys[column] - greys[first]) > _EVEN_GREYS):
            runs.append((first, count))
            count = 0
        if is_even[column]:
            first, count = first if count else column, count + 1
    return [*runs, (first, count)]
