"""A case: the part, its cracks, the stresses at spectrum value 1, and how to analyse them."""

from dataclasses import dataclass, replace
from typing import Annotated, Any

from holecrack_core import units
from holecrack_core.checks import positive
from holecrack_core.edges import require_hole_inside
from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.k.plane.loads import PRESSURES, RESTRAINTS
from holecrack_core.label import ANY_NUMBER, NOT_NEGATIVE, Label, When, check_labels, labels_of

CRACKS = ("through", "corner", "bore")
YES_NO = ("yes", "no")
METHODS = ("best", "exact", "handbook", "compounding", "slice", "newman-raju")
GEOMETRIES = ("plate", "lug")
# A retardation model adds its name here when it is registered.
RETARDATIONS: list[str] = ["none"]

_KIND = "to a {} crack"
_PART_THROUGH = When("crack", ("through",), negated=True, otherwise=_KIND)
_SECOND = When("c0_other")
_SECOND_PART_THROUGH = When("crack_other", ("through",), negated=True, otherwise=_KIND, fallback="crack")
_LUG = When("geometry", ("lug",))
_ROW = When("pitch")
_RETARDED = When("retardation", ("none",), negated=True)
_WILLENBORG = When("retardation", ("willenborg",))
_NOT_HANDBOOK = When("method", ("handbook",), negated=True, otherwise='to method "{}"')


@dataclass(frozen=True, kw_only=True)
class Case:
    """The part, its cracks and its stresses. The fields are the case labels of the worksheet functions.

    Lengths are in `length_unit` and stresses in `stress_unit`. docs/life.md lists each label with its range.
    A field that does not apply to the case is refused.

    >>> Case(length_unit="mm", stress_unit="MPa", d=6, c0=1, a0=1, tension=100)
    Traceback (most recent call last):
    holecrack_core.errors.BadInput: a0 does not apply to a through crack; leave it blank.
    """

    length_unit: Annotated[
        str,
        Label(
            "Unit of every length.",
            "A change converts no value",
            words="Length unit",
            choices=units.LENGTH_UNITS,
        ),
    ]
    stress_unit: Annotated[
        str,
        Label(
            "Unit of every stress.",
            "A change converts no value",
            words="Stress unit",
            choices=units.STRESS_UNITS,
        ),
    ]
    crack: Annotated[
        str,
        Label(
            "Kind of crack; a corner crack is on the face z = 0.",
            "Corner: on the face z = 0",
            words="Kind of crack",
            choices=CRACKS,
            synonyms=("crack type", "flaw"),
        ),
    ] = "through"
    d: Annotated[
        float | None,
        Label(
            "Hole diameter. Needed unless a beta table is all that sets K.",
            "Of the straight bore",
            "length",
            words="Hole diameter",
            synonyms=("diameter", "hole diameter"),
        ),
    ] = None
    w: Annotated[
        float | None,
        Label(
            "Full width, or the diameter of a lug's head; blank for a wide plate.",
            "Or a lug's head; blank: wide",
            "length",
            words="Width",
            synonyms=("width",),
        ),
    ] = None
    b: Annotated[
        float | None,
        Label(
            "Hole centre to the edge that the crack grows toward; blank if centred.",
            "Centre to edge; blank: centred",
            "length",
            words="Edge distance",
            synonyms=("edge distance",),
        ),
    ] = None
    t: Annotated[
        float | None,
        Label(
            "Thickness. Needed for corner and bore cracks; for a through crack it sets the toughness.",
            "Of the cracked sheet alone",
            "length",
            words="Thickness",
            synonyms=("thickness",),
        ),
    ] = None
    pitch: Annotated[
        float | None,
        Label(
            "Centre to centre, in a row of holes along the crack.",
            "Blank: one hole",
            "length",
            words="Hole spacing",
            synonyms=("hole pitch", "spacing"),
        ),
    ] = None
    holes_each_side: Annotated[
        int | None,
        Label(
            "Neighbours on each side; blank for an endless row.",
            "Blank: an endless row",
            words="Neighbours",
            limits=(1, 1000),
            whole=True,
            applies=(_ROW,),
        ),
    ] = None
    c0: Annotated[
        float | None,
        Label(
            "Initial length along the face, from the hole edge.",
            "On the face, from the hole edge",
            "length",
            words="Initial crack length",
            synonyms=("initial length", "initial c", "crack length"),
        ),
    ] = None
    a0: Annotated[
        float | None,
        Label(
            "Initial depth along the bore; half length for a bore crack.",
            "Along the bore",
            "length",
            words="Initial crack depth",
            synonyms=("initial depth", "initial a", "crack depth"),
            applies=(_PART_THROUGH,),
            needed=True,
        ),
    ] = None
    z0: Annotated[
        float | None,
        Label(
            "Height of the centre of a bore crack; blank for t/2, or the knee of a countersink.",
            "Of its centre; blank: t/2",
            "length",
            words="Height of a bore crack",
            applies=(When("crack", ("bore",), otherwise=_KIND),),
        ),
    ] = None
    crack_other: Annotated[
        str | None,
        Label(
            "Kind of the crack across the hole; blank for the same kind.",
            "Blank: as the first",
            words="Kind of second crack",
            choices=CRACKS,
            applies=(_SECOND,),
        ),
    ] = None
    c0_other: Annotated[
        float | None,
        Label(
            "Its initial length; blank for no second crack.",
            "Across the hole; blank: none",
            "length",
            words="Length of second crack",
            limits=NOT_NEGATIVE,
            applies=(_NOT_HANDBOOK,),
        ),
    ] = None
    a0_other: Annotated[
        float | None,
        Label(
            "Its initial depth.",
            "Along the bore",
            "length",
            words="Depth of second crack",
            limits=NOT_NEGATIVE,
            applies=(_SECOND, _SECOND_PART_THROUGH),
            needed=True,
        ),
    ] = None
    z0_other: Annotated[
        float | None,
        Label(
            "The height of its centre.",
            "Of its centre; blank: t/2",
            "length",
            words="Height of second crack",
            applies=(_SECOND, When("crack_other", ("bore",), otherwise=_KIND, fallback="crack")),
        ),
    ] = None
    c_final: Annotated[
        float | None,
        Label(
            "The life ends when any c reaches this.",
            "Blank: grow to failure",
            "length",
            words="Final crack length",
            synonyms=("final length", "final c"),
        ),
    ] = None
    a_final: Annotated[
        float | None,
        Label(
            "The life ends when any a reaches this; t ends it at break-through.",
            "Blank: grow to failure",
            "length",
            words="Final crack depth",
            synonyms=("final depth", "final a"),
        ),
    ] = None
    tension: Annotated[
        float,
        Label(
            "Gross stress at spectrum value 1: the load that bypasses the pin.",
            "The load that bypasses the pin",
            "stress",
            words="Gross stress",
            limits=ANY_NUMBER,
            synonyms=("bypass", "gross stress", "remote stress"),
        ),
    ] = 0.0
    bending: Annotated[
        float,
        Label(
            "Outer-fibre stress at spectrum value 1, positive on the face z = 0.",
            "Outer fibre, on the face z = 0",
            "stress",
            words="Bending stress",
            limits=ANY_NUMBER,
            synonyms=("bending stress",),
        ),
    ] = 0.0
    bearing: Annotated[
        float,
        Label(
            "P/(d t) at spectrum value 1. A negative value reverses the pin, which then pushes away from "
            "the end that has only the tension.",
            "P/(d t)",
            "stress",
            words="Pin's bearing stress",
            limits=ANY_NUMBER,
            synonyms=("bearing stress",),
        ),
    ] = 0.0
    stress_ratio: Annotated[
        float | None,
        Label(
            "R at constant amplitude, below 1; blank with a spectrum. A block is then one cycle.",
            "R, if the Spectrum sheet is empty",
            words="Stress ratio",
            limits=ANY_NUMBER,
            synonyms=("R", "R ratio", "load ratio"),
        ),
    ] = None
    limit_load: Annotated[
        float | None,
        Label(
            "The spectrum value at which failure is checked, if above the peak. It is not a factor.",
            "Spectrum value; blank: its peak",
            words="Limit load",
        ),
    ] = None
    hours_per_block: Annotated[
        float | None,
        Label(
            "Hours in one pass of the spectrum.", "For one pass of the spectrum", "h", words="Hours per block"
        ),
    ] = None
    retardation: Annotated[
        str,
        Label(
            "Model of the slowing after an overload. It needs the material's yield.",
            "Blank: none",
            words="Slowing after overloads",
            choices=RETARDATIONS,
        ),
    ] = "none"
    shutoff_ratio: Annotated[
        float | None,
        Label(
            "The overload ratio that stops growth. Fit it to tests.",
            "Willenborg; from your tests",
            words="Shutoff ratio",
            limits=(1.1, 100),
            synonyms=("SOLR",),
            applies=(_WILLENBORG,),
            needed=True,
        ),
    ] = None
    wheeler_exponent: Annotated[
        float | None,
        Label(
            "Wheeler's m. Fit it to tests.",
            "Wheeler; from your tests",
            words="Wheeler exponent",
            limits=(0, 20),
            applies=(When("retardation", ("wheeler",)),),
            needed=True,
        ),
    ] = None
    plastic_zone_alpha: Annotated[
        float | None,
        Label(
            "The plastic zone is (Kmax/yield)^2/(alpha pi): 2 (blank) in plane stress, 6 in plane strain.",
            "Blank: 2, plane stress; 6: strain",
            words="Constraint",
            limits=(0.5, 10),
            applies=(_RETARDED,),
        ),
    ] = None
    continuing_flaw: Annotated[
        float | None,
        Label(
            "The through crack that goes on from each end of a cut ligament; blank for 0.005 in.",
            "Goes on from the next hole",
            "length",
            words="Continuing flaw",
            applies=(When("method", ("compounding",), negated=True, otherwise='to method "{}"'),),
        ),
    ] = None
    ligaments: Annotated[
        int | None,
        Label(
            "The ligaments that each crack may cut. Blank for any number with holes or secondary_flaw, else "
            "1 with continuing_flaw, else 0.",
            "Ligaments that may be cut",
            words="Link-ups allowed",
            limits=(0, 5),
            whole=True,
        ),
    ] = None
    method: Annotated[
        str,
        Label(
            "The K solution: the best, or a published one.",
            "Blank: best",
            words="Solution for K",
            choices=METHODS,
        ),
    ] = "best"
    pin: Annotated[
        str | None,
        Label(
            "As in BETA_PIN, for the whole life. Blank: contact for through cracks at one hole, else cos2.",
            "Blank: the usual for the case",
            words="Pressure on the bore",
            choices=PRESSURES,
            applies=(When("bearing"), _NOT_HANDBOOK),
        ),
    ] = None
    restraint: Annotated[
        str | None,
        Label(
            "As in BETA_PIN, for through cracks at an offset pin; blank for free.",
            "Offset pin; blank: free",
            words="Support of the edge",
            choices=RESTRAINTS,
            applies=(When("bearing"), _NOT_HANDBOOK),
        ),
    ] = None
    geometry: Annotated[
        str, Label("The kind of part.", "Blank: plate", words="Kind of part", choices=GEOMETRIES)
    ] = "plate"
    pop_through: Annotated[
        str,
        Label(
            "Whether a part-through crack that reaches its toughness goes on, if stable, as a through crack.",
            "Blank: yes",
            words="May pop through",
            choices=YES_NO,
        ),
    ] = "yes"
    use_threshold: Annotated[
        str,
        Label(
            "Whether the material's threshold slows and stops cracks. Small flaws can grow below it.",
            "Blank: yes",
            words="Use threshold",
            choices=YES_NO,
        ),
    ] = "yes"
    negative_kmin: Annotated[
        str | None,
        Label(
            "Whether a Kmin that retardation takes below 0 counts as zero (blank), or is kept for the law.",
            "Willenborg; blank: zero",
            words="Negative Kmin",
            choices=("zero", "kept"),
            applies=(_WILLENBORG,),
        ),
    ] = None
    underloads: Annotated[
        str | None,
        Label(
            "Whether compression is ignored (blank), or shortens an overload's zone by Chang's rule.",
            "Blank: ignored",
            words="Effect of compression",
            choices=("ignored", "chang"),
            applies=(_RETARDED,),
        ),
    ] = None
    fit: Annotated[
        float | None,
        Label(
            "A pin fills the hole: (pin - hole)/d, 0 for neat and below 0 for clearance. Blank adds a pin "
            "load to an open hole.",
            "(pin - hole)/d; blank: open hole",
            words="Interference",
            limits=(-0.1, 0.08),
            synonyms=("interference",),
        ),
    ] = None
    modulus: Annotated[
        float | None,
        Label(
            "Young's modulus of the plate, for fit and cold_work; blank for the material's.",
            "Of the plate, for a fit or cold work",
            "stress",
            words="Young's modulus",
            synonyms=("Young's modulus",),
        ),
    ] = None
    pin_modulus: Annotated[
        float | None,
        Label(
            "Young's modulus of the pin; blank for rigid.",
            "Blank: a rigid pin",
            "stress",
            words="Pin modulus",
        ),
    ] = None
    cold_work: Annotated[
        float | None,
        Label(
            "The applied expansion over d. The life builds its own residual stress, and relaxes it.",
            "As applied, such as 4%",
            words="Expansion",
            limits=(0, 0.08),
            synonyms=("expansion",),
        ),
    ] = None
    hardening: Annotated[
        float | None,
        Label(
            "N in stress = yield (strain/yield strain)^N, where the bore yields; blank for 0.",
            "Blank: 0",
            words="Strain exponent",
            limits=(0, 0.5),
        ),
    ] = None
    credit: Annotated[
        str,
        Label(
            "What a fit, cold work or residual stress may add to any result: all that is calculated, at most "
            "the USAF handbook's cap, or nothing. Their harm always counts.",
            "Of a fit, cold work or residual",
            words="Gain that is counted",
            choices=("full", "handbook", "none"),
        ),
    ] = "full"
    secondary_flaw: Annotated[
        float | None,
        Label(
            "A crack of this size at every other hole and side, growing from the first cycle.",
            "At every other hole and side",
            "length",
            words="Secondary flaw",
        ),
    ] = None
    taper: Annotated[
        float | None,
        Label(
            "Included angle of the lug's sides, in degrees; blank for 0.",
            "Included; blank: 0",
            "degrees",
            words="Angle of a lug's sides",
            limits=(0, 120),
            applies=(_LUG,),
        ),
    ] = None
    e: Annotated[
        float | None,
        Label(
            "Hole centre to the end of the lug; blank for w/2.",
            "Centre to end; blank: w/2",
            "length",
            words="End distance of a lug",
            synonyms=("end distance",),
            applies=(_LUG,),
        ),
    ] = None
    countersink: Annotated[
        float | None,
        Label(
            "Depth of a 100 degree cone in the face z = t.",
            "100 degrees; blank: none",
            "length",
            words="Depth of cone",
            limits=NOT_NEGATIVE,
        ),
    ] = None
    cone_angle: Annotated[
        float | None,
        Label(
            "Included angle of the countersink. Only 100 is covered.",
            "Only 100 is covered",
            "degrees",
            words="Cone angle",
            synonyms=("countersink angle",),
        ),
    ] = None
    transition: Annotated[
        str,
        Label(
            "At break-through the front is straight at once, or grows on obliquely through the far face.",
            "Blank: sudden",
            words="Front at break-through",
            choices=("sudden", "oblique"),
        ),
    ] = "sudden"
    transverse: Annotated[
        float,
        Label(
            "Gross stress at spectrum value 1, square to the tension: along the usual line of the cracks.",
            "Square to the tension",
            "stress",
            words="Transverse stress",
            limits=ANY_NUMBER,
            synonyms=("transverse stress",),
        ),
    ] = 0.0
    shear: Annotated[
        float,
        Label(
            "Gross shear stress at spectrum value 1, at one hole in a wide plate. Above 0, it pulls along 45 "
            "degrees.",
            "At one hole in a wide plate",
            "stress",
            words="Shear stress",
            limits=ANY_NUMBER,
            synonyms=("shear stress",),
        ),
    ] = 0.0
    load_angle: Annotated[
        float,
        Label(
            "Direction of the pin's load from the axis of the tension or the lug, in a wide plate or a lug.",
            "From the axis; blank: 0",
            "degrees",
            words="Angle of the pin's load",
            limits=(-360, 360),
            applies=(When("bearing"),),
        ),
    ] = 0.0
    crack_angle: Annotated[
        float | None,
        Label(
            "Place of the crack round the hole, measured the same way. Blank for 90 or, with shear or "
            "load_angle, the worst place.",
            "Blank: 90, or the worst place",
            "degrees",
            words="Place of the crack",
            limits=(-360, 360),
        ),
    ] = None
    force: Annotated[
        float | None,
        Label(
            "The pin's load at spectrum value 1, in place of bearing. Results give it as P/(d t).",
            "In place of bearing",
            "force",
            words="Pin's load",
            limits=ANY_NUMBER,
            synonyms=("pin load", "pin force", "fastener load", "fastener force"),
        ),
    ] = None
    force_unit: Annotated[
        str | None,
        Label("Unit of force.", "Of the pin's load", words="Force unit", choices=units.FORCE_UNITS),
    ] = None
    bush_bore: Annotated[
        float | None,
        Label(
            "Inside diameter of a bush that fills the hole d. `fit` is then that of the bush, and `bearing` "
            "is still P/(d t).",
            "Inside diameter; d is the lug's hole",
            "length",
            words="Bore of the bush",
            applies=(_LUG,),
        ),
    ] = None
    bush_modulus: Annotated[
        float | None,
        Label(
            "Young's modulus of the bush.",
            "Of the bush",
            "stress",
            words="Bush modulus",
            applies=(When("bush_bore"),),
        ),
    ] = None

    def __post_init__(self) -> None:
        if self.force is not None:  # it is checked, and tidied, as the same case in stresses
            tidy = vars(self.in_stresses())
            vars(self).update({name: tidy[name] for name in tidy if name not in ("force", "bearing")})
            vars(self).update(force=float(self.force), bearing=float(self.bearing or 0.0))
            return
        check_labels(self)
        for name in ("bush_modulus", "fit") if self.bush_bore else ():
            self._need("A bush", name)
        self._check_cracks()
        self._check_holes()
        if not self.leading_stress:
            raise BadInput(
                "The case has no stress: give tension, bending or bearing. "
                "For a spectrum that is already in stress_unit, give tension = 1."
            )
        if self.stress_ratio is not None and self.stress_ratio >= 1:
            raise OutOfRange(f"stress_ratio = {self.stress_ratio:g} must be below 1.")
        self._check_method()

    def in_stresses(self) -> "Case":
        """The same case, with any force given as a bearing stress."""
        if self.force is None:
            return self

        def tidy(name: str) -> Any:
            self._need("force", name)
            return labels_of(Case)[name].checked(name, getattr(self, name))

        if not (force := tidy("force")):
            return replace(self, force=None)
        if self.bearing:
            raise BadInput("force and bearing are the same load; leave one of them blank.")
        if self.d is None:
            raise BadInput("force needs d, which is blank. With a table of holes, give bearing in its place.")
        area = tidy("d") * tidy("t") * units.LENGTH_UNITS[tidy("length_unit")] ** 2
        size = units.FORCE_UNITS[tidy("force_unit")] / units.STRESS_UNITS[tidy("stress_unit")]
        return replace(self, force=None, bearing=force * size / area)

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kind of each crack."""
        return (self.crack, self.crack_other or self.crack) if self.c0_other else (self.crack,)

    @property
    def leading_stress(self) -> float:
        """What beta and strengths refer to: the first of tension, bearing, bending, transverse and shear."""
        return self.tension or self.in_stresses().bearing or self.bending or self.transverse or self.shear

    @property
    def place(self) -> float:
        """The angle of the first crack round its hole."""
        return 90.0 if self.crack_angle is None else round(self.crack_angle, 8)

    @property
    def is_turned(self) -> bool:
        """Whether the cracks or the loads lie at an angle to the axes of the part."""
        return bool(self.shear or self.load_angle or self.place != 90)

    @property
    def zone_alpha(self) -> float:
        """alpha in the plastic zone (Kmax/yield)^2/(alpha pi); by default 2, for plane stress."""
        return self.plastic_zone_alpha or 2.0

    def _need(self, who: str, name: str) -> None:
        if getattr(self, name) is None:
            raise BadInput(f"{who} needs {name}, which is blank or missing in the case.")

    def _check_cracks(self) -> None:
        for kind, suffix in zip(self.kinds, ("", "_other"), strict=False):
            if kind != "through":
                self._need(f"A {kind} crack", "t")
                self._check_depth(kind, suffix)
        for name, given in (("a_final", self.a_final), ("pop_through", self.pop_through == "no")):
            if given and set(self.kinds) == {"through"}:
                raise BadInput(f"{name} does not apply to a through crack; leave it blank.")
        for start in ("c0", "c0_other", "a0", "a0_other"):
            final = f"{start[0]}_final"
            first, last = getattr(self, start), getattr(self, final)
            if first and last and first >= last:
                raise OutOfRange(f"{final} = {last:g} must be above {start} = {first:g}.")
        if self.a_final and self.t and self.a_final > self.t:
            raise OutOfRange(f"a_final = {self.a_final:g} must be at most t = {self.t:g}.")

    def _check_depth(self, kind: str, suffix: str) -> None:
        assert self.t is not None
        a = float(positive("a0" + suffix, getattr(self, "a0" + suffix)))
        z = getattr(self, "z0" + suffix) or self.t / 2
        if z >= self.t:
            raise OutOfRange(f"z0{suffix} = {z:g} must be below t = {self.t:g}.")
        if (self.countersink and kind == "bore") or (kind == "corner" and self.transition == "oblique"):
            return  # the front may run on, or is centred on the knee: its geometry checks it
        room = self.t if kind == "corner" else min(z, self.t - z)
        if a >= room:
            raise OutOfRange(
                f"a0{suffix} = {a:g} breaks through a face; with t = {self.t:g}, "
                f"that of this {kind} crack must be below {room:g}."
            )

    def _check_holes(self) -> None:
        if self.b is not None:
            self._need("b", "w")
        if self.w and self.d:
            require_hole_inside(self.d, self.w, self.b or self.w / 2)
        if self.pitch is not None:
            self._need("pitch", "d")
            if self.d and self.pitch <= self.d:
                raise OutOfRange(f"pitch = {self.pitch:g} must be above d = {self.d:g}.")

    def _check_method(self) -> None:
        kinds = set(self.kinds)
        if self.method == "handbook" and self.bearing:
            self._need("Harter's bearing table", "w")
        if self.method == "handbook" and self.pitch:
            raise BadInput('pitch does not apply to method "handbook"; leave it blank.')
        if self.method == "compounding":
            self._need('Method "compounding"', "pitch")
        if self.method in ("slice", "newman-raju") and kinds == {"through"}:
            raise BadInput(f'Method "{self.method}" is for part-through cracks.')
        if self.method in ("handbook", "newman-raju") and kinds != {"through"}:
            equal = not self.c0_other or (self.c0_other, self.a0_other) == (self.c0, self.a0)
            if kinds != {"corner"} or not equal:
                raise BadInput("The Newman-Raju equations are for one corner crack, or two equal ones.")
            for name in ("b", "pitch", "bearing"):
                if getattr(self, name):
                    raise BadInput(f"{name} does not apply to the Newman-Raju equations; leave it blank.")


def unretarded(case: Case) -> Case:
    """The case without retardation and its constants."""
    own = (
        name for name, label in labels_of(Case).items() if any(w.on == "retardation" for w in label.applies)
    )
    blank: dict[str, Any] = dict.fromkeys(own)
    return replace(case, retardation="none", **blank)
