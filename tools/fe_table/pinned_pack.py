"""The table of a pin's effect on K: the shapes that it holds, and the same states in the plane."""

import functools
import io
import itertools
import math

import numpy as np

from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_store import filled_holes
from holecrack_core.k.plane.shapes import PlateShape
from holecrack_core.k.solid.tables.cracks import DEEPEST_WHOLE, TableCracks

from .cut_grid import geometry
from .elements import Floats
from .pinned_bore import PinnedBore

_RADII = (0.125, 0.25, 0.6, 1.5, 4.0)
_DEPTHS = np.array([0.03, 0.09, 0.19, 0.32, 0.46, 0.62, 0.8, 1.02, 1.4, 2.5, 1e3])  # a/t of a corner crack
_SUNK = {"radius": _RADII[1:], "sunk": (0.2, 0.45, 0.7, 0.9), "aspect": (0.17, 0.45, 1.1, 3.0, 10.0)}
_HALF_ELLIPSE = {"aspect": (0.25, 0.6, 1.5, 4.0)}
_AXES = {
    "corner": {
        "radius": _RADII,
        "aspect": (0.12, 0.25, 0.5, 1.0, 2.0, 6.0),
        "reach": tuple(_DEPTHS / np.hypot(_DEPTHS, 1)),
    },
    "bore": {"radius": _RADII, **_HALF_ELLIPSE, "reach": (0.15, 0.25, 0.35, 0.45)},
    "sunk-bore": _SUNK | {"bore": (0.04, 0.18, 0.45, 0.72, 0.91, 1.0)},
    "sunk-cone": _SUNK | {"cone": (0.0, 0.06, 0.25, 0.6, 1.0)},
    "sunk-face": _SUNK | {"face": (0.0, 0.2, 0.55, 1.0)},
    "sunk-knee": _SUNK | _HALF_ELLIPSE | {"knee": (0.3, 0.5, 0.75, 0.95)},
}
_SMALLEST = 0.03  # radii: the patches of pressure resolve no smaller crack, so it has the ratios of this one
_STATES = (0.0, -1.0), (1.0, -10.0), (1.0, 0.0)  # tension and gap

_bore = functools.cache(PinnedBore)


def _shares(table: str) -> Floats:
    return np.linspace(1, 17, 5) / 18 if table in ("bore", "sunk-knee") else np.linspace(1, 8, 4) / 9


def _ratios(table: str, node: tuple[float, ...]) -> Floats:
    t, sink, (aspect, reach) = 1 / node[0], 0.0, node[-2:]
    if table == "corner":
        a, c, z = t * reach / math.sqrt(1 - reach**2), t * reach / aspect, 0.0
    elif table == "bore":
        a, c, z = reach * t, reach * t / aspect, t / 2
    else:
        cut, sink = geometry(table.removeprefix("sunk-"), *node), node[1] * t
        a, c, z = cut.a, cut.c, cut.z0
    a = min(a, c * max(4, 3 * aspect))  # as good as straight; a taller ellipse is badly sampled
    larger = max(min(_SMALLEST / min(a, c), 0.3 * (t - sink) / a), 1.0)
    sizes = np.array([[larger * a], [larger * c], [t], [z], [sink]])
    return _bore(t, sink).ratios(
        TableCracks(*sizes, truncated=bool(sink) or a > DEEPEST_WHOLE * t), _shares(table)
    )


def _plane() -> dict[str, Floats]:
    lengths, root_x = np.geomspace(1e-3, 100, 21), np.sqrt(np.log(101)) * np.linspace(0.05, 1, 28) ** 1.5
    cracked, stress = CrackedPlane(PlateShape((0.0,), (1.0,)), ((0, 1),)), []
    for length in lengths:
        holes = filled_holes(cracked, (float(length),), (0.0,), (1.0,))
        forces = np.array([holes.solve(tension, 0.0, [gap]).forces[0] for tension, gap in _STATES]).T
        rest, gripped, neat = (holes.line_stress(np.expm1(root_x**2)[None])[0, :, :-1] @ forces).T
        stress.append(np.c_[rest, gripped - 10 * rest, neat])
    return {"length": lengths, "root_x": root_x, "stress": np.array(stress, dtype=np.float32)}


def table_bytes() -> bytes:
    arrays = {f"pinned-plane_{name}": values for name, values in _plane().items()}
    for table, axes in _AXES.items():
        ratios = np.array([_ratios(table, node) for node in itertools.product(*axes.values())])
        shaped = ratios.reshape(*map(len, axes.values()), *ratios.shape[1:]).astype(np.float16)
        named = {**axes, "share": _shares(table), "ratios": shaped}
        arrays |= {f"pinned-{table}_{name}": np.asarray(values) for name, values in named.items()}
    np.savez_compressed(packed := io.BytesIO(), allow_pickle=False, **arrays)
    return packed.getvalue()
