"""The one correction of a wide plate's K for the edges of a strip or the rim of a lug.

Edges do two things. They raise the stress of the uncracked plate, differently for each load. And they reflect
the field of the crack's own opening: its mean through the thickness as in plane stress, its tilt as in plate
bending, and the rest only from close by. The tabulated crack is solved with and without all this, and the K
of the wide plate changes in step.
"""

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.circle import open_hole_stress
from holecrack_core.k.response import BENDING, RESIDUAL, TENSION
from holecrack_core.k.solid.edges.cone import added_by_cone
from holecrack_core.k.solid.edges.in_plane import EdgeResponse
from holecrack_core.k.solid.edges.lug_twist import kink_terms, softening
from holecrack_core.k.solid.tables import reader
from holecrack_core.k.solid.tables.cracks import TableCracks
from holecrack_core.k.solid.tables.holes import CrackedHoles
from holecrack_core.k.solid.tables.layout import BENDING_DEGREE, TERMS, LigamentSeries, echo_scale, rise_scale
from holecrack_core.k.solid.tables.samples import StressSamples
from holecrack_core.numerics.chebyshev import checked_series

_BATCH = 256  # holes solved at once, which keeps the work in the processor's cache
_MANY = 1000  # corner cracks, from which their correction is interpolated
_NODES = (4, 6, 6, 8)  # of that interpolation, along ln t, a/t, ln(1 + c) and phi
_TOLERANCE = 3e-4  # of the K in tension
# A strip whose nearer edge is further off than this is, in bending, a scaled copy of one in the table.
_NEAR = 24.0
# The reflection spreads along the thickness over this multiple of its path. That gives it the peak of the
# exact kernel for a crack below the surface of a half space, at Poisson's ratio 0.3.
_SPREAD = 0.465
# Of the height of the samples: they would overrate a narrower peak, until the crack fed itself without bound.
_NARROWEST = 0.15
_CLOSE = 2.0  # thicknesses from an edge; further off, that echo changes K by under 1e-8


def with_edges(wide: FloatArray, holes: CrackedHoles, phi: FloatArray, edges: EdgeResponse) -> FloatArray:
    """K by hole, angle and load, from that in a `wide` plate. Cracks feel the edges of a straight hole."""
    k = wide + _change(holes, phi, edges) * wide[..., TENSION, None]
    if (first := holes.first).countersink[0]:
        lengths = [(side.c * side.height / side.t)[:, None] for side in holes.cracks]
        k[..., :RESIDUAL] += added_by_cone(wide, first.t[:, None], first.countersink[:, None], edges, lengths)
    return k


def _change(holes: CrackedHoles, phi: FloatArray, edges: EdgeResponse) -> FloatArray:
    """What the edges add to K, over that in tension. Many holes are interpolated, or else taken in halves."""
    if len(phi) <= _BATCH:
        term_k = holes.term_k(phi)
        without = term_k @ holes.wide
        return (term_k @ _stress_terms(holes, edges) - without) / without[..., TENSION, None]
    if len(phi) >= _MANY and (found := _interpolated_change(holes, phi, edges)) is not None:
        return found[:, None]
    change = np.empty((*phi.shape, RESIDUAL))
    for half in np.array_split(np.argsort(holes.first.c), 2):
        change[half] = _change(holes[half], phi[half], edges)
    return change


def _interpolated_change(holes: CrackedHoles, phi: FloatArray, edges: EdgeResponse) -> FloatArray | None:
    """By hole and load. It serves only for lone or equal whole corner cracks, with one angle each."""
    first, count = holes.first, len(holes.cracks)
    unequal = count == 2 and not holes.symmetric.all()
    if unequal or first.truncated or first.kind != "corner" or phi.shape[1] > 1:
        return None

    def solve(places: FloatArray, angles: FloatArray) -> FloatArray:
        log_t, depth, log_c = places
        cracks = TableCracks(depth * np.exp(log_t), np.expm1(log_c), np.exp(log_t), 0 * depth, 0 * depth)
        return _change(CrackedHoles((cracks,) * count), angles, edges)

    places = np.array([np.log(first.t), first.a / first.t, np.log1p(first.c), phi[:, 0]])
    return checked_series(solve, places, _NODES, _TOLERANCE)


def _stress_terms(holes: CrackedHoles, edges: EdgeResponse) -> FloatArray:
    """The stress terms on the first crack among these edges, by hole, term and load."""
    t = holes.first.t
    # Out of its plane, by Reissner's plate theory: the logarithm of the strip's uncracked stress over a wide
    # plate's, and the outer-fibre stress that its edges reflect per unit of E times opened area there.
    scale = max(1.0, min(side.length for side in edges.sides) / _NEAR)
    lengths = [min(side.length / scale, reader.limits("strip", "ligament")[1]) for side in edges.sides]
    place = reader.radius_of(t / scale), *(("ligament", np.array(length)) for length in lengths)
    rise = reader.look_up("strip", "rise", *place) * rise_scale(*lengths)
    tilt_echo = 3 * reader.look_up("strip", "echo", *place) * echo_scale(*lengths) / scale**2

    uncracked, means, tilts = [terms.copy() for terms in holes.uncracked], [], []
    for i, sampled in enumerate(holes.samples):
        flat, bent, z = edges.sides[i], LigamentSeries(lengths[i], BENDING_DEGREE), sampled.z[..., None]
        x = sampled.x
        of_flat, of_bent = flat.terms(x), bent.terms(x / scale)
        in_plane, in_bending = of_flat @ edges.added[i], np.expm1(of_bent @ rise[:, i, :, None]) / scale**2
        uncracked[i][..., :RESIDUAL] += _added_terms(sampled, in_plane, in_bending)
        # The stress that an edge reflects goes as the inverse of the distance to it.
        means.append(sampled.products(of_flat / flat.to_edge(x)[..., None], np.ones_like(z)))
        tilts.append(sampled.products(of_bent / bent.to_edge(x / scale)[..., None], 1 - 2 * z))

    echoes = _between(means, edges.echo) + _between(tilts, tilt_echo.transpose(1, 2, 0, 3, 4))
    if (head := edges.head) is not None:
        kinks = [each.products(kink_terms(each.x, head), 1 - 2 * each.z[..., None]) for each in holes.samples]
        echoes += _between(kinks, 3 * softening(head, float(t[0])))
    for i, sampled in enumerate(holes.samples):
        echoes[i, i] += _close_echo(sampled, edges.sides[i])
    return holes.balanced(echoes / t[:, None, None] + holes.across, uncracked)


def _added_terms(sampled: StressSamples, in_plane: FloatArray, in_bending: FloatArray) -> FloatArray:
    """The uncracked stress beyond a wide plate's, by crack, term and load.

    `in_plane` is that stress in tension and bearing, and `in_bending` its share of the wide plate's.
    """
    wide = sampled.plate_stress
    # What the edges add varies through the thickness as the hole makes remote tension vary.
    share = (in_plane / open_hole_stress(1 + sampled.x)[..., None])[:, :, None, :]
    added = share[..., [0, 0, 1]] * wide[..., TENSION, None]
    added[..., BENDING] = in_bending * wide[..., BENDING]
    return sampled.terms(added)


def _between(terms: list[FloatArray], echo: FloatArray) -> FloatArray:
    """An echo by side and source, turned from its own series into the stress `terms` of each side's crack."""
    sides = range(len(terms))
    return np.array([[terms[i] @ echo[i, source] @ terms[source].mT for source in sides] for i in sides])


def _close_echo(sampled: StressSamples, ligament: LigamentSeries) -> FloatArray:
    """The echo of a straight edge in the cosines through the thickness from the second on, times t."""
    to_edge, found = ligament.to_edge(sampled.x), np.zeros((len(sampled.x), len(TERMS), len(TERMS)))
    if not (close := to_edge[:, -1] < _CLOSE * sampled.t).any():
        return found
    here, there, z = to_edge[close, :, None], to_edge[close, None, :], sampled.z[close]
    path = here + there
    half_plane = (12 * here * there / path**2 - 1) / (4 * np.pi * path**2)
    narrowest = _NARROWEST * np.ptp(z, axis=1)[:, None, None]
    spread = np.hypot(_SPREAD * path / sampled.t[close, None, None], narrowest)
    decay = np.exp(-np.pi * spread).reshape(len(z), -1, 1)
    # The sum of decay^q cos(q angle) over q from 2, as a ratio of polynomials in decay.
    powers, kernel = np.concatenate([decay**0, decay, decay**2], axis=-1), np.zeros(())
    scaled = powers[..., :2] * powers[..., 2:] * half_plane.reshape(decay.shape)
    for image in (1, -1):  # the source, and its mirror images in the faces
        cosine = np.cos(np.pi * (z[:, :, None] + image * z[:, None, :])).reshape(len(z), 1, -1)
        above, below = [2 * cosine**2 - 1, -cosine], [cosine**0, -2 * cosine, cosine**0]
        kernel = kernel + (scaled @ np.hstack(above)) / (powers @ np.hstack(below))
    found[close] = sampled.terms_between(kernel)
    return found
