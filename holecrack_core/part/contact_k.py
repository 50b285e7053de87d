"""The contact problem of a part whose holes are filled or cold-worked, where K is not linear in the load."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from holecrack_core.deadline import TooSlow
from holecrack_core.errors import OutOfRange
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.k.curves.contact_problem import ContactProblem, UnloadedHole
from holecrack_core.k.curves.contact_row import RoughRow, corrected_row
from holecrack_core.k.curves.contact_surface import Contact, contact_surface
from holecrack_core.k.curves.load_lattice import LoadLattice
from holecrack_core.k.curves.yielded import Yielded
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.shapes import PlateShape
from holecrack_core.k.response import TENSION, Response
from holecrack_core.k.solid.accuracy import PINNED, PINNED_RANGE
from holecrack_core.k.solid.site import Site
from holecrack_core.k.through.geometry import strip
from holecrack_core.loading.axes import pin_angle
from holecrack_core.part.contact_response import ContactPhase, ContactResponse, OpenHole
from holecrack_core.part.crack import BOTH, CrackPath, Cracks, cut_ligaments, each_crack
from holecrack_core.part.holes.cell import Cell, cells_of
from holecrack_core.part.holes.holes import Holes, carried_on
from holecrack_core.part.holes.kind import Bore
from holecrack_core.part.holes.service import NetStress, earliness, yield_in_service
from holecrack_core.part.outlines.outline import Outline

_OF_PRESSURE = (
    f"pin pressure: K in tension within {PINNED:.0%} of 3D contact, and its range under interference from "
    f"{PINNED_RANGE[0]:.0%} low to {PINNED_RANGE[1]:.0%} high; not checked with bearing"
)
_OF_ROW = "through: Kmax within 2% of the whole row's contact; a lesser crack's range up to 15% low"
# Shares of the stress at rest, up to which the loads are solved at even steps.
_EVEN_IN_INTERFERENCE, _EVEN_IN_CLEARANCE, _EVEN_AFTER_YIELD = 0.4, 0.05, 0.1
_MANY_CRACKS = 16  # more link up quickly once they start, and the whole row is not solved again for that
_FEW_LOADS = (3, 5)  # the whole row is solved at one in so many points of the lattice: few cracks, and many


class ContactK:
    """Gives the `Response` of cracks at such a hole."""

    def __init__(self, inputs: LifeInputs, outline: Outline, holes: Holes, net_stress: NetStress) -> None:
        self._inputs, self._outline, self._holes, self._net_stress = inputs, outline, holes, net_stress
        self._unsolved = ""  # why the yield of a slight interference could not be found

    @functools.cached_property
    def _problem(self) -> ContactProblem:
        inputs, case, shape, shares = (
            self._inputs,
            self._inputs.case,
            self._outline.shape,
            self._outline.shares,
        )
        holes = tuple(map(functools.cache(self._unloaded), self._holes.bores, cells_of(shape, shares)))
        even = min(filter(None, map(_even_below, holes)), default=0.0)
        # Each level of stress has its own yield, and so its own surface, which must then be quick to solve.
        close = len(holes) == 1 and not holes[0].yielded
        leading = max(case.tension, case.transverse, key=abs)
        gross = (
            (round(case.tension / leading, 12), round(case.transverse / leading, 12))
            if leading
            else (1.0, 0.0)
        )
        if case.is_turned and holes[0].yielded:
            raise OutOfRange(
                "The fit yields the bore, and that is not solved with load_angle or crack_angle."
            )
        lattice = LoadLattice.through((leading, case.bearing), even, inputs.fineness, close)
        if len(holes) == 1 and isinstance(shape, PlateShape):  # in radii, so that all sizes share a surface
            shape = strip(2 * shape.radii[0], shape.width, shape.width and shape.width / 2 - shape.centres[0])
        return ContactProblem(shape, holes, lattice, shares, gross, pin_angle(case.load_angle, case.place))

    def _unloaded(self, bore: Bore, cell: Cell) -> UnloadedHole:
        pin, strength = bore.fastener, self._inputs.yield_stress or 0.0
        gap = pin.gap if pin else 0.0
        try:
            yielded = yield_in_service(self._inputs, bore, cell, self._net_stress)
        except OutOfRange as refusal:
            if (
                isinstance(refusal, TooSlow)
                or not pin
                or bore.expansion
                or pin.fit > pin.elastic_fit(strength)
            ):
                raise
            yielded, gap, self._unsolved = None, 0.0, str(refusal)
        softness, given = pin.softness if pin else None, bore.residual and carried_on(bore.residual)
        return UnloadedHole(softness, gap, yielded, strength, bore.pressure or "cos2", given, cell.reach)

    @property
    def yielded(self) -> Yielded | None:
        """What yield has left at the main hole, and is credited."""
        return self._problem.holes[self._outline.main_hole].yielded

    @property
    def all_yielded(self) -> list[Yielded]:
        """The same at every hole that has yielded."""
        return [hole.yielded for hole in self._problem.holes if hole.yielded]

    @property
    def residual_compression(self) -> float:
        """The size of the largest compressive stress that is locked in."""
        holes = self._problem.residual_load(frozenset()).profiles
        return max((-float(side.stress.min()) for sides in holes for side in sides if side), default=0.0)

    @property
    def late_yield(self) -> float:
        """The cycles until the first late load that may yield a hole further; infinite for none."""
        return self._inputs.loading.first_beyond(earliness) if self.all_yielded else math.inf

    def solution(
        self,
        cracks: Cracks,
        sites: Sequence[Site],
        open_hole: Callable[[Cracks], OpenHole],
        initial: Cracks | None,
    ) -> Callable[[Cracks], Response]:
        """The function from cracks like these to their K, given their K at an `open_hole`.

        Many cracked holes are solved all together at only a few sizes, from those of the `initial` cracks up.
        With None, these very cracks are solved, and at every load.
        """
        # Cracks that have broken through keep the solutions that they had before.
        problem, part_through = self._problem, any(crack.a for crack in (*cracks, *(initial or ())))
        tips, pressed = tuple(crack.place for crack in cracks), part_through and problem.filled
        contact: Contact
        if _is_row(cracks):
            cracked = CrackedPlane(problem.shape, tips, cut_ligaments(cracks))
            contact = self._of_row(cracks, cracked, pressed, initial)
        else:
            contact = contact_surface(problem, tips, cracks[0].side == BOTH, pressed)
        # To find shapes alone, a crack that is held shut must grow too.
        phase = ContactPhase(problem, contact, sites, overlap=self._inputs.shapes_only)
        return lambda now: ContactResponse(phase, now, open_hole(now))

    def _of_row(
        self, cracks: Cracks, cracked: CrackedPlane, pressed: bool, initial: Cracks | None
    ) -> Contact:
        if initial:
            first = each_crack(initial)
            if (tuple(crack.place for crack in first), cut_ligaments(first)) == (cracked.tips, cracked.cut):
                cracks = first
            elif len(cracks) > _MANY_CRACKS:
                return RoughRow(self._problem, cracked, pressed)
        t, radii = self._inputs.case.t or 1.0, self._outline.shape.radii
        sizes = tuple(crack.equivalent_length(t) / radii[crack.hole] for crack in cracks)
        every = _FEW_LOADS[len(cracks) > _MANY_CRACKS] if initial else 1
        return corrected_row(self._problem, cracked, pressed, sizes, every)

    def methods(self, cracks: Cracks) -> Iterator[tuple[str, str]]:
        """The name and the accuracy of each solution, beside those of the open hole."""
        for crack in cracks:
            if not crack.a:
                contact = "pin and crack faces" if self._problem.filled else "crack faces"
                accuracy = _OF_ROW if _is_row(cracks) else "through: about 0.5%"
                yield f"through: plane elasticity, with contact of the {contact}", accuracy
            elif self._problem.filled:
                yield "pin pressure by crack area, varying along the bore", _OF_PRESSURE
        if self.all_yielded:
            yield "residual stress by plastic finite elements", "residual stress: not compared with tests"

    def warnings(self, paths: Sequence[CrackPath]) -> Iterator[str]:
        """What the reader of a result should know of the yield."""
        yielded = self.all_yielded
        if not all(each.steady for each in yielded):
            yield "The hole yields further with every pass of the spectrum, so the life may be too long."
        if any(
            hole.yielded and hole.yielded.to_edge and min(hole.reach) < math.inf
            for hole in self._problem.holes
        ):
            yield (
                "The plastic zone of a hole reaches the edge, or that of the next hole. It is solved as in a "
                "strip of that width, so the residual stress is rough, and its help may be overstated."
            )
        if self._inputs.residual and any(
            bore.expansion or (bore.fastener and bore.fastener.fit > 0) for bore in self._holes.bores
        ):
            yield (
                "The given residual stress is added to that of the fit or cold work, and takes no part in "
                "the yield. If it is itself of that treatment, it is counted twice."
            )
        if self._inputs.residual and self._inputs.loading.service_extremes[TENSION].min() < 0:
            yield (
                "With fit or cold_work the crack faces touch, so the residual stress does not add to the "
                "compression. With both blank it does, and the life can be shorter."
            )
        if self._problem.filled and any(len(path) > 1 and _is_row(path[0]) for path in paths):
            yield (
                "With cracks at several filled holes, the range of K at a lesser one can be up to 15% low, "
                "which is not conservative. The lives that were checked moved by under 1%."
            )
        if any(cut_ligaments(path[0]) and len(path[0]) > _MANY_CRACKS for path in paths[1:]):
            yield (
                "After link-up among so many filled holes, K is only within 8%. That hardly changes the "
                "life, but a strength or a critical crack past the first cut may be too high."
            )
        if self._unsolved:
            yield f"The loads may yield the bore, so the fit is taken as neat. {self._unsolved}"
        if self._inputs.case.hardening is not None and not yielded:
            yield "hardening has no effect here: there is no cold work, and no interference that yields."


def _is_row(cracks: Cracks) -> bool:
    """Whether the cracks reach more than one hole."""
    return bool(cut_ligaments(cracks)) or len({crack.hole for crack in cracks}) > 1


def _even_below(hole: UnloadedHole) -> float:
    """The load up to which the contact at this hole is solved at even steps; 0 if nothing acts at rest."""
    if hole.yielded:
        return _EVEN_AFTER_YIELD * hole.yield_stress
    if not hole.gap and hole.given:
        return _EVEN_AFTER_YIELD * float(np.abs(hole.given.stress).max())
    return _EVEN_IN_CLEARANCE * hole.gap if hole.gap > 0 else -_EVEN_IN_INTERFERENCE * hole.gap
