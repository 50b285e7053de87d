"""A user's table against c, which is straight between its rows: a beta, or factors on the built-in K."""

import copy
import functools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from holecrack_core.checks import FloatArray, in_range, positive, require
from holecrack_core.errors import BadInput
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.k.response import BEARING, RESIDUAL, REVERSED, Response
from holecrack_core.part.crack import CrackPath, Cracks, Flaw
from holecrack_core.part.event import TABLE_ROUNDING, Limit, table_end
from holecrack_core.part.fronts.truncated_flaw import TruncatedFlaw
from holecrack_core.part.fronts.whole import KByCrack, Rows

_LEVELS = 4  # of the loads, at which a contact is solved for the factors of many fronts


class UserBeta:
    """Two columns give the beta of a through crack in tension and bending; all else is built in.

    Three give factors on the K that the loads add, at c and at a; a through crack has that at c. Each crack
    reads them at its own length as it is reported, which takes in any holes and cracks that it has joined.
    At a filled or cold-worked hole they are factors on the loads.
    """

    def __init__(self, inputs: LifeInputs) -> None:
        assert inputs.beta is not None
        rows, case = inputs.beta.rows, inputs.case
        if rows.ndim != 2 or rows.shape[1] not in (2, 3) or len(rows) < 2:
            raise BadInput(
                "beta needs two or more rows of c and beta, or of c and the factors at c and at a."
            )
        c = in_range("c in the beta table", rows[:, 0], 0)
        require(
            np.diff(c) > 0, "c must rise along the beta table, but {b:g} follows {a:g}.", a=c[:-1], b=c[1:]
        )
        self._length: Callable[[Flaw], float] = lambda crack: crack.c
        self._lengths, *self._columns = rows.T.copy()
        self._starts_through = set(case.kinds) == {"through"}
        self.are_factors = len(self._columns) == 2
        self.needs_built_in = bool(self.are_factors or case.bearing or inputs.residual)
        if self.are_factors:
            positive("A factor in the beta table", self._columns)
        elif case.crack != "through":
            raise BadInput(
                f"Two columns of beta are for one through crack. For a {case.crack} crack give three: "
                "c, and the factors on the built-in K at c and at a."
            )
        elif not (case.tension or case.bending):
            raise BadInput("A beta table does not apply without tension.")
        elif case.method not in ("best", "exact") and not case.bearing:
            raise BadInput("method does not apply with a beta table and no bearing; leave it blank.")

    @functools.cached_property
    def closest_rows(self) -> float:
        """The least step of ln(c) from one row to the next."""
        return float(np.diff(np.log(np.maximum(self._lengths, 1e-300))).min())

    def read_at(self, length: Callable[[Flaw], float]) -> "UserBeta":
        """The same table, for a part that measures its cracks so."""
        table = copy.copy(self)
        table._length = length
        return table

    def limit(self, crack: Flaw) -> Limit:
        """The end of the table, which must hold the crack."""
        last, length = self._lengths[-1] * TABLE_ROUNDING, self._length(crack)
        in_range("c", length, self._lengths[0], last, "for the beta table")
        return Limit(last - (length - crack.c), table_end("beta table"))

    def _read(self, crack: Flaw) -> list[float]:
        return [float(np.interp(self._length(crack), self._lengths, column)) for column in self._columns]

    def factors(self, crack: Flaw, points: int) -> list[float]:
        """At this many points of a crack: both faces of a through crack have that of c."""
        at_c, at_a = self._read(crack)
        if not crack.a:
            return [at_c] * points
        return (
            [at_c, at_c, at_a]
            if isinstance(crack, TruncatedFlaw) and crack.z
            else [at_c, at_a, at_a][:points]
        )

    def applied_to(self, built_in: Callable[[], Rows]) -> Rows:
        """The rows of K at the points of the cracks, from those that `built_in` gives."""
        rows_of = built_in() if self.needs_built_in else lambda now: np.zeros((1, REVERSED))

        def k(now: Cracks) -> FloatArray:
            rows = rows_of(now)
            if self.are_factors:
                return _scaled(rows, [each for crack in now for each in self.factors(crack, crack.points)])
            rows[0, :BEARING] = self._read(now[0])[0] * math.sqrt(math.pi * now[0].c)
            return rows

        return k

    def applied_by_crack(self, built_in: KByCrack) -> KByCrack:
        """The same for each crack apart."""
        return lambda now: [
            _scaled(rows, self.factors(crack, len(rows)))
            for crack, rows in zip(now, built_in(now), strict=True)
        ]

    def applied_in_contact(self, response: Response, cracks: Cracks, points: Sequence[int]) -> Response:
        """The same where K is not linear in the loads, given the number of points on each crack."""
        return _Factored(response, np.concatenate(list(map(self.factors, cracks, points))))

    def warnings(self, paths: Sequence[CrackPath]) -> Iterator[str]:
        """Of a column that nothing reads."""
        through = not any(crack.a for path in paths for crack in path[0])
        if (
            self.are_factors
            and self._starts_through
            and through
            and not np.allclose(self._columns[0], self._columns[1])
        ):
            yield "The third column of beta has no effect here: a through crack takes the factor at c."

    def methods(self) -> Iterator[tuple[str, str]]:
        """Its name and accuracy, for the report."""
        if self.are_factors:
            yield "user factors on K", "user factors as given"
        else:
            yield "user beta for tension", "user beta as given"


class _Factored:
    """Each point feels the loads times its factor, so a raised load lifts the pin off as it would."""

    linear = False

    def __init__(self, response: Response, factors: FloatArray) -> None:
        self._response, self._factors, self.scalable = response, factors, response.scalable

    @property
    def residual(self) -> FloatArray:
        return self._response.residual

    def applied(self, loads: FloatArray) -> FloatArray:
        levels = np.unique(self._factors)
        if len(levels) > _LEVELS:
            levels = np.linspace(levels[0], levels[-1], _LEVELS)
        k = np.split(self._response.applied(np.hstack([level * loads for level in levels])), len(levels), 1)
        weights = np.array([np.interp(self._factors, levels, each) for each in np.eye(len(levels))])
        return np.asarray((weights[..., None] * k).sum(axis=0))


def _scaled(rows: FloatArray, factors: list[float]) -> FloatArray:
    scaled = rows * np.array(factors)[:, None]
    scaled[:, RESIDUAL] = rows[:, RESIDUAL]
    return np.asarray(scaled)
