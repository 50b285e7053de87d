"""A cubic spline through values that are stored on a rectangular grid."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from holecrack_core.checks import FloatArray

_SEVERAL, _MANY = 4, 200  # points, above which one, or two, coordinates that they share are read only once


def spline_through(nodes: Sequence[FloatArray], values: FloatArray) -> Callable[[FloatArray], FloatArray]:
    """A function of points, whose last axis has their coordinates. `values` may have further axes.

    >>> x = np.arange(4.0)
    >>> spline_through([x], x**3)(np.array([[1.5]])).round(9).tolist()
    [3.375]
    """
    # Imported here because start-up is timed, and most sheets need no spline.
    from scipy.interpolate import BSpline, NdBSpline, make_interp_spline

    knots, degrees = [], [min(3, along.size - 1) for along in nodes]
    for axis, along in enumerate(nodes):
        curve = make_interp_spline(along, values, k=degrees[axis], axis=axis)
        knots.append(curve.t)
        values = np.moveaxis(curve.c, 0, axis)
    spline = NdBSpline(tuple(knots), np.ascontiguousarray(values), degrees)

    @functools.lru_cache(maxsize=2)
    def section(*common: float) -> NdBSpline:
        """The spline of the other coordinates, where the first ones have these values."""
        terms, count = spline.c, len(common)
        for value, along, degree in zip(common, knots, degrees, strict=False):
            weights = BSpline.construct_fast(along, np.eye(len(terms)), degree)(value)
            first = min(int(np.flatnonzero(weights)[0]), len(terms) - degree - 1)
            terms = np.tensordot(weights[first : first + degree + 1], terms[first : first + degree + 1], 1)
        return NdBSpline(spline.t[count:], terms, degrees[count:])

    def at(points: FloatArray) -> FloatArray:
        if len(nodes) > 2 and len(points) > _SEVERAL:
            for count in (2, 1) if len(points) > _MANY or len(nodes) > 4 else (1,):
                if (points[..., :count] == points.flat[:count]).all():
                    return section(*points.flat[:count])(points[..., count:])
        return spline(points)

    return at
