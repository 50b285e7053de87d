"""The one integral equation of all cracks: their dislocations must free their faces of traction."""

import functools

import numpy as np
from scipy.linalg import lapack

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.kernel import Kernel, Segments
from holecrack_core.k.plane.loads import ResidualLoad
from holecrack_core.k.plane.nodes import CrackNodes
from holecrack_core.k.plane.resolution import Resolution
from holecrack_core.profile import Profile

_MANY = 150  # unknowns, from which single precision saves time
_SLIGHT = 1e-5  # a correction of this share leaves an error of about its square


class CrackFaces:
    """Cracks of `lengths`, by case and tip, along the first of `segments`. The rest are cut."""

    def __init__(self, segments: Segments, lengths: FloatArray, resolution: Resolution) -> None:
        self.segments, self.tips, self.resolution = segments, lengths.shape[1], resolution
        radii, room = segments.radii, segments.room
        self.lengths = np.empty((len(lengths), *room.shape))
        self.lengths[:, : self.tips, 0], self.lengths[:, self.tips :] = lengths, room[self.tips :]
        solved = np.maximum(self.lengths, resolution.shortest * np.minimum(radii, room))
        self._shrink = self.lengths / solved
        # Ahead of a tip is the rest of its ligament. Ahead of a cut is the next hole, or its own in a mirror.
        cut = np.arange(room.size)[:, None] >= self.tips
        ahead = room - (segments.ligaments[:, None] == segments.ligaments) @ solved
        ahead = np.where(cut, np.where(segments.to_hole[:, None], segments.far_radii, room + radii), ahead)
        self.nodes = nodes = CrackNodes(solved, resolution.nodes, radii, ahead, cut)
        self.points, self.sources = segments.points(nodes.x), segments.points(nodes.sources)
        per_dislocation = segments.sides * nodes.k_per_dislocation * np.sqrt(self._shrink)
        self.k_per_dislocation = per_dislocation[:, : self.tips]

    def residual_stress(self, load: ResidualLoad) -> FloatArray:
        """By case and point."""
        stress, cells = np.zeros(self.points.x.shape), self.nodes.cells * self._shrink
        alike: dict[tuple[Profile, bool], list[int]] = {}  # by profile, and whether it is of the far end
        for i, (own, side) in enumerate(self.segments.places):
            for far in (False, True) if i >= self.tips else (False,):
                hole, facing = (own + side, -side) if far else (own, side)
                if 0 <= hole < len(load.profiles) and (profile := load.profiles[hole][facing > 0]):
                    alike.setdefault((profile, far), []).append(i)
        for (profile, far), some in alike.items():
            x, radii = cells[:, some], (self.segments.far_radii if far else self.segments.radii)[some]
            stress[:, some] += self.nodes.sample(profile, (x[..., -1:] - x if far else x) / radii)
        return stress.reshape(len(stress), -1)


class CrackEquation:
    """It takes the tractions of the uncracked part at the faces' points, as `Kernel` gives them."""

    def __init__(self, kernel: Kernel, faces: CrackFaces) -> None:
        self.kernel, self.faces = kernel, faces
        along, tips, (cases, count, nodes) = faces.segments, faces.tips, faces.points.x.shape
        holes = np.concatenate([along.holes, along.far_holes[tips:]])
        traction, in_holes = kernel.dislocations(faces.points, faces.sources, holes)
        traction = traction.reshape(cases, -1, len(kernel.parities), count, nodes)
        in_holes = in_holes.reshape(*traction.shape[:3], -1)
        # What a tip's dislocation would be is the opening left at the far end of a cut ligament. That lies in
        # the next hole, or else on the edge, where it causes no stress.
        traction[..., tips:, -1] = in_holes[..., count:] * along.to_hole[tips:]
        # Each dislocation has its opposite in its own hole, so the cut between them is the crack.
        np.subtract(in_holes[..., :count, None], traction, out=traction)
        self._stiffness = traction.reshape(*traction.shape[:2], -1)
        self._at_tips = slice(nodes - 1, tips * nodes, nodes)

    def k(self, traction: FloatArray) -> FloatArray:
        """K of the first case, by tip and load. With many tips this is quicker than `weights`."""
        strengths = _solved(self._stiffness[0], traction[0])
        return np.asarray(strengths[self._at_tips] * self.faces.k_per_dislocation[0])

    @functools.cached_property
    def _strengths(self) -> FloatArray:
        return np.asarray(np.linalg.inv(self._stiffness))

    @property
    def weights(self) -> FloatArray:
        """The Green's function: K by case and tip is weights @ traction."""
        return self._strengths[:, self._at_tips] * self.faces.k_per_dislocation

    def sliding_k(self, traction: FloatArray) -> FloatArray:
        """Mode II K of the first case, by tip. The kernel must cover that parity."""
        sliding = (self._strengths[0] @ traction)[-self.faces.points.x[0].size :]
        return np.asarray(sliding[self._at_tips] * self.faces.k_per_dislocation[0, :, 0])

    @functools.cached_property
    def compliance(self) -> FloatArray:
        """E' times the work of one traction on the opening and sliding of another is t1 @ compliance @ t2."""
        cases, count, nodes = self.faces.points.x.shape
        sides = self.faces.segments.sides * (self.faces.lengths > 0)  # a crack of no length does not open
        areas = self.faces.nodes.opened_areas * sides[..., None]
        strengths = self._strengths.reshape(cases, len(self.kernel.parities), count, nodes, -1)
        return np.asarray(areas[:, None] @ strengths).reshape(self._stiffness.shape)


def _solved(matrix: FloatArray, loads: FloatArray) -> FloatArray:
    """A large matrix is factorised in single precision, and one correction restores the lost digits.

    LAPACK takes the transpose as it lies.
    """
    if len(matrix) >= _MANY:
        factors = lapack.sgetrf(matrix.astype(np.float32).T, overwrite_a=True)[:2]
        rough = lapack.sgetrs(*factors, loads, trans=1)[0].astype(float)
        correction = lapack.sgetrs(*factors, loads - matrix @ rough, trans=1)[0]
        if (np.abs(correction) <= _SLIGHT * np.abs(rough).max(axis=0)).all():
            return np.asarray(rough + correction)
    return np.asarray(lapack.dgetrs(*lapack.dgetrf(matrix.T)[:2], loads, trans=1)[0])
