"""What the edges of a strip, or the rim of a lug, add to the stress on the crack line in plane elasticity."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from holecrack_core.checks import FloatArray, in_range
from holecrack_core.k.plane.circle import dislocation_image, open_hole_stress
from holecrack_core.k.plane.cracked import uncracked_stress
from holecrack_core.k.plane.kernel import LinePoints, Segments
from holecrack_core.k.plane.loads import PinLoad, amounts_of
from holecrack_core.k.plane.lug.outline import LugHead
from holecrack_core.k.plane.lug.rim import rim_of
from holecrack_core.k.plane.plate.body import series_kernel
from holecrack_core.k.plane.resolution import RESOLUTIONS
from holecrack_core.k.plane.shapes import LugShape, PlateShape
from holecrack_core.k.plane.strips import CENTRED, is_centred, unit_strip
from holecrack_core.k.solid.site import LugRim, Strip
from holecrack_core.k.solid.tables.layout import LigamentSeries
from holecrack_core.k.through.line_stress import line_stress

NEAREST_EDGE = 0.65  # from the hole's centre, in diameters

_CONTEXT = "for a corner or bore crack"
_WIDEST = 1e7  # edges further off than this change nothing
_DEGREE = 15
_RESOLUTION = RESOLUTIONS[1]  # in any strip, it has the stress to 1e-7 and the echo to 0.04%
_STRIP_STEP, _LUG_STEP = 1e-3, 1e-4  # of the distance to the nearer boundary, for a central difference

Sides = tuple[LigamentSeries, LigamentSeries]


@dataclass(frozen=True, eq=False)
class EdgeResponse:
    """Series for the two sides of the hole, the first crack's and then the other. A lug has a `head`."""

    sides: Sides
    added: FloatArray  # the stress beyond a wide plate's, by side, term and load (tension, bearing)
    echo: FloatArray  # the stress reflected per unit of E times opened area, by side, side, term and term
    head: LugHead | None = None
    reversed: bool = False  # whether the pin of a lug pushes into the shank


def edge_response(edges: Strip | LugRim | None, d: float) -> EdgeResponse | None:
    """Of the edges round a hole of diameter d; None for a wide plate."""
    if isinstance(edges, Strip):
        return strip_response(edges.w / d, edges.b / d)
    return None if edges is None else _lug_response(edges)


@functools.lru_cache(maxsize=256)
def strip_response(w_over_d: float, b_over_d: float) -> EdgeResponse:
    """Of a strip, which is refused if an edge is too near the hole."""
    near = float(in_range("b/d", b_over_d, NEAREST_EDGE, context=_CONTEXT + " (without b, b is w/2)"))
    far = float(in_range("(w - b)/d", w_over_d - b_over_d, NEAREST_EDGE, context=_CONTEXT))
    near, far = min(2 * near, _WIDEST) - 1, min(2 * far, _WIDEST) - 1
    if not is_centred(strip := unit_strip(near, far)):
        return _solved(strip)
    first, weights = CENTRED.stencil(math.log(near))
    ligaments = [math.exp(CENTRED.origin + CENTRED.step * (first + i)) for i in range(len(weights))]
    nodes = list(zip(weights, (_solved(unit_strip(each, each)) for each in ligaments), strict=True))
    added = np.sum([weight * node.added for weight, node in nodes], axis=0)
    echo = np.sum([weight * node.echo for weight, node in nodes], axis=0)
    return EdgeResponse((LigamentSeries(near, _DEGREE),) * 2, added, echo)


@functools.lru_cache(maxsize=256)
def _solved(strip: PlateShape) -> EdgeResponse:
    far, near = strip.ligaments
    sides, x, room = _stations(near + 1, far + 1)
    step = _STRIP_STEP * room
    kernel = series_kernel(strip, _RESOLUTION, 1, (0, 0))
    points = LinePoints(Segments(strip, ((0, 1), (0, -1))), x.reshape(1, 2, -1))
    # The kernel leaves out what the pin causes in a wide plate.
    added = kernel.uncracked(points, amounts_of(("tension", PinLoad("cos2", (1.0,))), strip, kernel.causes))[
        0
    ]
    added[:, 0] -= open_hole_stress(x)
    at = np.concatenate([x + step, x - step])
    in_wide_plate = 2 / (x[:, None] - at) + dislocation_image(x[:, None], at)
    ahead, behind = np.split(kernel.of_dislocations(points, at[None])[0] - in_wide_plate, 2, axis=1)
    return _fitted(sides, np.split(added, 2), (ahead - behind) / (16 * np.pi * step))


@functools.lru_cache(maxsize=64)
def _lug_response(lug: LugRim) -> EdgeResponse:
    """Nothing is added for tension, which cannot act on a lug: its K there is only a scale."""
    rim = rim_of(lug.head, crack_angle=90.0)
    sides, x, room = _stations(lug.head.half_width, lug.head.half_width)
    step = _LUG_STEP * room
    shape = LugShape(2.0, 2 * lug.head.radius, lug.head.taper, lug.head.end)
    bearing = uncracked_stress(shape, (0, 1), sides[0].nodes, PinLoad("cos2", (1.0,), reversed=lug.reversed))
    bearing -= line_stress(sides[0].nodes, load="cos2")
    opening = (rim.from_nodes(x + step) - rim.from_nodes(x - step)).T / (16 * np.pi * step)
    echo = rim.from_nodes(x) @ rim.of_dislocations[0, 0] @ opening
    fitted = _fitted(sides, [np.column_stack([0 * bearing, bearing])] * 2, echo)
    return replace(fitted, head=lug.head, reversed=lug.reversed)


def _stations(near: float, far: float) -> tuple[Sides, FloatArray, FloatArray]:
    """With edges this far from the centre: the sides, their nodes from the centre, and the room at each.

    A small opening at a node is two opposite dislocations, a small share of that room apart.
    """
    sides = LigamentSeries(near - 1, _DEGREE), LigamentSeries(far - 1, _DEGREE)
    x = np.concatenate([1 + sides[0].nodes, -1 - sides[1].nodes])
    return sides, x, np.minimum(np.abs(x) - 1, np.minimum(near - x, far + x))


def _fitted(sides: Sides, added: list[FloatArray], echo: FloatArray) -> EdgeResponse:
    """From the stress that is `added` at each side's nodes, and the `echo` at every node from every other."""
    to_terms = np.array([side.basis.fit * side.to_edge(side.nodes) for side in sides])
    blocks = echo.reshape(2, _DEGREE + 1, 2, _DEGREE + 1).swapaxes(1, 2)
    return EdgeResponse(sides, sides[0].basis.fit @ added, to_terms[:, None] @ blocks @ to_terms.mT)
