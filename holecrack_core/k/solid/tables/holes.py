"""Holes with one or two tabulated cracks, and their K in a wide plate under any uncracked stress.

The table gives each crack's K and opening under polynomial stresses. A crack's opening changes the stress on
the other crack and, reflected by any edges, on itself; one small linear system balances all of it.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.response import RESIDUAL, TENSION
from holecrack_core.k.solid.crack import Sized
from holecrack_core.k.solid.site import Site
from holecrack_core.k.solid.stress_grid import Stress
from holecrack_core.k.solid.tables import reader
from holecrack_core.k.solid.tables.cracks import Mask, Picked, TableCracks
from holecrack_core.k.solid.tables.given_stress import given_terms, left_over_k
from holecrack_core.k.solid.tables.layout import TERMS, kernel_basis
from holecrack_core.k.solid.tables.samples import StressSamples


@dataclass(frozen=True, eq=False)
class CrackedHoles:
    """`cracks` has the first crack of every hole, then any that lie across from them.

    The loads are unit tension, bending and bearing, then `stress`, which is taken for one hole at a time.
    """

    cracks: tuple[TableCracks, ...]
    stress: Stress | None = None
    _term_k: dict[bytes, FloatArray] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, site: Site, holes: Sequence[Sequence[Sized]], truncated: bool = False) -> "CrackedHoles":
        """From the cracks of each hole, which are of the same kinds, in the site's unit of length."""
        sides = zip(*holes, strict=True)
        return cls(tuple(TableCracks.of(site, side, truncated) for side in sides), site.residual)

    def __getitem__(self, some: Picked) -> "CrackedHoles":
        return CrackedHoles(tuple(side[some] for side in self.cracks), self.stress)

    @property
    def first(self) -> TableCracks:
        """The cracks whose K is wanted."""
        return self.cracks[0]

    @property
    def truncated(self) -> bool:
        """Whether the fronts on either side are."""
        return any(side.truncated for side in self.cracks)

    @property
    def symmetric(self) -> Mask:
        """Which holes have two equal cracks."""
        first, last = self.first, self.cracks[-1]
        return (first.a == last.a) & (first.c == last.c) & (first.z == last.z) & (len(self.cracks) == 2)

    @functools.cached_property
    def samples(self) -> list[StressSamples]:
        """The points at which stresses are taken on each side."""
        return [StressSamples(side) for side in self.cracks]

    @functools.cached_property
    def uncracked(self) -> list[FloatArray]:
        """For each side, the stress terms of the uncracked wide plate: by hole, term and load."""
        remote = [sampled.terms(sampled.plate_stress) for sampled in self.samples]
        if self.stress is None:
            return remote
        given = [given_terms(side, self.stress) for side in self.cracks]
        return [np.concatenate(both, axis=-1) for both in zip(remote, given, strict=True)]

    @functools.cached_property
    def across(self) -> FloatArray:
        """The stress terms on each side per unit of each moment of each side's opening, in a wide plate."""
        if len(self.cracks) == 1:
            return np.zeros(())
        first, second = (sampled.products(*kernel_basis(sampled.x, sampled.z)) for sampled in self.samples)
        kernel = reader.look_up("plate", "kernel", reader.radius_of(self.first.t))
        on_first = first @ kernel @ second.mT / self.first.t[:, None, None]
        return np.array([[0 * on_first, on_first], [on_first.mT, 0 * on_first]])

    @functools.cached_property
    def _moments(self) -> FloatArray:
        return np.array([reader.moments(side) for side in self.cracks])

    def balanced(self, kernels: FloatArray, uncracked: Sequence[FloatArray]) -> FloatArray:
        """The stress terms on the first crack, from: stress = uncracked + kernels @ moments @ stress."""
        terms = np.concatenate(uncracked, axis=1)
        holes, size, _ = terms.shape
        feedback = (kernels @ self._moments).transpose(2, 0, 3, 1, 4).reshape(holes, size, size)
        return np.asarray(np.linalg.solve(np.eye(size) - feedback, terms)[:, : len(TERMS)], dtype=float)

    @functools.cached_property
    def wide(self) -> FloatArray:
        """The stress terms on the first crack in a wide plate, with what the other crack adds."""
        return self.uncracked[0] if len(self.cracks) == 1 else self.balanced(self.across, self.uncracked)

    def term_k(self, phi: FloatArray) -> FloatArray:
        """K on the first crack under each stress term. The wide plate and its edges both ask for it."""
        if (key := phi.tobytes()) not in self._term_k:
            self._term_k[key] = reader.term_k(self.first, phi)
        return self._term_k[key]

    def tabulated_k(self, phi: FloatArray) -> FloatArray:
        """K on the first crack in a wide plate, by hole, angle and load. `phi` has a row for each hole."""
        first = self.first
        # Where the three loads have a table of their own, the terms only correct it for an unequal crack.
        has_loads = first.kind == "corner" or first.truncated
        if has_loads and self.stress is None and (len(self.cracks) == 1 or self.symmetric.all()):
            return reader.load_k(first, phi, pair=len(self.cracks) == 2)
        term_k, symmetric = self.term_k(phi), self.symmetric
        k = term_k @ self.wide
        remote, alone = k[..., :RESIDUAL], term_k @ self.uncracked[0][..., :RESIDUAL]
        if has_loads and not symmetric.all():
            remote[:] = corrected(reader.load_k(first, phi, pair=False), remote, alone)
        if has_loads and symmetric.any():
            remote[symmetric] = reader.load_k(first, phi, pair=True)[symmetric]
        if self.stress is not None:
            terms = self.uncracked[0][0, :, RESIDUAL]
            # On a long crack a balanced stress has almost no K, which is no reason to refuse it.
            uniform_k = np.abs(terms).sum() * term_k[0, :, 0].min() if self.truncated else 0.0
            k[0, :, RESIDUAL] += left_over_k(first, self.stress, terms, phi[0], uniform_k)
        return k


def corrected(k: FloatArray, better: FloatArray, worse: FloatArray) -> FloatArray:
    """K of each load (last axis), changed as a like solution changes from worse to better.

    For tension this is the plain ratio. Other loads may pass through zero, so their change is added, at the
    scale of the K in tension.
    """
    return k + (better - worse) * (k[..., TENSION] / worse[..., TENSION])[..., None]
