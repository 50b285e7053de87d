"""Growth without retardation, integrated over crack length, at a cost that does not depend on the life.

The values are ln(size) of each front, and the blocks so far. They are integrated along the path of the sizes
by Adams' method of order four, which needs about one K a step. The steps follow its error estimate.
"""

import math
from typing import NamedTuple

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.deadline import Deadline
from holecrack_core.failure.check import CrackState
from holecrack_core.growth import block_order
from holecrack_core.growth.phase import ARREST, REACHED, SLOWEST, Phase, PhaseGrowth
from holecrack_core.part.event import Event

_STEP, _SHORTEST_STEP = 0.1, 1e-6
_TOLERANCE = 3e-4  # of the predictor in one step: in ln(size), and relative to the blocks so far
_TOLERANCE_OF_MANY = 3e-3  # of the worst of many cracks, which has little sway over their life
# In a life of few blocks, steps are shortened if damage shifts between the levels within one step by more
# than this share of the life.
_MOST_SHIFT = 0.01
_ORDER_MATTERS = 2000  # blocks; in a longer phase the order within one changes the life by under 0.05%


class _Node(NamedTuple):
    values: FloatArray
    slope: FloatArray  # of the values along the path
    state: CrackState
    rates: FloatArray  # by front and level


class _Past(NamedTuple):
    """Divided differences of the slope, from the last node back, and the distances back to earlier nodes."""

    differences: list[FloatArray]
    back: list[float]


class _Stopped(Exception):
    """No front grows."""


def grow_by_length(phase: Phase, cycles: float, deadline: Deadline) -> PhaseGrowth:
    """Grow from the start of the phase, `cycles` into the life, to its first event."""
    start = phase.at(phase.start)
    try:
        first = _node(phase, np.append(np.log(phase.start), 0.0), start)
    except _Stopped:
        usage, event = phase.usage(start)
        event = event if usage >= REACHED else ARREST
        return PhaseGrowth(
            phase, [start], [cycles], [0 * phase.start], np.zeros_like(phase.block.cycles), event
        )
    longest = phase.longest_step(phase.part.longest_step(phase.cracks))
    nodes, event = _integrate(phase, first, longest, deadline)
    shift = np.abs(np.diff(_worth(nodes), axis=0)) @ phase.block.cycles
    if shift.max(initial=0) > _MOST_SHIFT * (nodes[-1].values[-1] + cycles / phase.block.total):
        nodes, event = _integrate(phase, first, longest / 4, deadline)
    return _growth(phase, nodes, cycles, event)


def _integrate(phase: Phase, first: _Node, longest: float, deadline: Deadline) -> tuple[list[_Node], Event]:
    nodes = [first]
    usage, event = phase.usage(first.state)
    step, past = longest / 10, _Past([first.slope], [])
    while usage < REACHED:
        deadline.check()
        step = min(step, longest, _way_to_limit(phase, nodes[-1]))
        try:
            node, following, error = _step(phase, nodes[-1], past, step)
            if error <= 1 or step <= _SHORTEST_STEP:
                usage, event = phase.usage(node.state)
                if usage > 1:
                    node = _at_event(phase, nodes[-1], node, step)
                    event = phase.usage(node.state)[1]
                nodes.append(node)
                past = following
        except _Stopped:
            if step <= 100 * _SHORTEST_STEP:
                event = ARREST
                break
            usage, error = 0.0, math.inf
        step = max(step * min(max(0.85 / (error + 1e-9) ** 0.25, 0.2), 2.5), _SHORTEST_STEP)
    return nodes, event


def _node(phase: Phase, values: FloatArray, state: CrackState) -> _Node:
    rates = phase.rates(state)
    relative = (rates @ phase.block.cycles / state.sizes).tolist()
    speed = math.hypot(*relative)
    if not speed < math.inf:
        raise OverflowError
    if speed <= SLOWEST * phase.block.total:
        raise _Stopped
    return _Node(values, np.array([*relative, 1.0]) / speed, state, rates)


def _way_to_limit(phase: Phase, node: _Node) -> float:
    """A little more than the step to the first limit of size, past which K is not known."""
    fronts = zip(phase.limits.tolist(), node.state.sizes.tolist(), node.slope.tolist(), strict=False)
    way = min(math.log(limit / size) / slope for limit, size, slope in fronts if slope > 0)
    return max(1.001 * way, _SHORTEST_STEP)


def _step(phase: Phase, last: _Node, past: _Past, step: float) -> tuple[_Node, _Past, float]:
    """The next node, what is past once it is taken, and its error over the error allowed."""
    p, q = [*past.back, 0.0, 0.0][:2]
    # The integrals over the step of 1, s, s (s + p) and s (s + p)(s + q).
    weights = [step, step**2 / 2, step**2 * (step / 3 + p / 2)]
    weights.append(step**2 * (step**2 / 4 + (p + q) * step / 3 + p * q / 2))
    terms, back = len(past.differences), [step, step + p, step + q]

    def differences(slope: FloatArray) -> list[FloatArray]:
        found = [slope]
        for earlier, distance in zip(past.differences, back, strict=False):
            found.append((found[-1] - earlier) / distance)
        return found

    def node_at(values: FloatArray) -> _Node:
        # A polynomial undershoots where a front stalls, but a crack cannot shrink.
        return _node(phase, values, phase.at(np.maximum(np.exp(values[:-1]), last.state.sizes)))

    predicted = last.values + np.dot(weights[:terms], past.differences)
    node = node_at(predicted)
    found = differences(node.slope)
    correction = weights[terms] * found[-1]
    values = np.maximum(predicted + correction, last.values)
    *of_sizes, of_blocks = np.abs(correction).tolist()
    many = len(phase.cracks) > 2
    allowed = (_TOLERANCE_OF_MANY if many else _TOLERANCE) / phase.inputs.fineness**4
    error = max(*of_sizes, of_blocks / (values[-1] + _STEP * node.slope[-1])) / allowed
    moved = max(of_sizes) > allowed / 4  # the shape, enough to change K
    if error <= 1 and moved and not (many or phase.part.contact):
        node = node_at(values)
        found = differences(node.slope)
    return _Node(values, *node[1:]), _Past(found[:3], back[:2]), error


def _at_event(phase: Phase, last: _Node, node: _Node, step: float) -> _Node:
    change = node.values - last.values

    def values(x: float) -> FloatArray:
        bow = (1 - x) * (step * last.slope - change) + x * (change - step * node.slope)
        return last.values + x * change + x * (1 - x) * bow

    def sizes(x: float) -> FloatArray:
        return np.maximum(np.exp(values(x)[:-1]), last.state.sizes)

    x, state = phase.first_event(sizes, last.state, node.state)
    return _node(phase, np.maximum(values(x), last.values), state)


def _worth(nodes: list[_Node]) -> FloatArray:
    """By node and level: what one cycle does, as a share of what one block does."""
    slopes, sizes = np.array([n.slope for n in nodes]), np.array([n.state.sizes for n in nodes])
    shares = slopes[:, :-1] * slopes[:, -1:] / sizes
    return np.asarray(np.einsum("nf,nfl->nl", shares, np.array([n.rates for n in nodes])))


def _growth(phase: Phase, nodes: list[_Node], start: float, event: Event) -> PhaseGrowth:
    block = phase.block
    blocks = np.array([node.values[-1] for node in nodes])
    worth = _worth(nodes)
    worth = (worth[1:] + worth[:-1]) / 2
    cycles, shape_drift = (start + blocks * block.total).tolist(), 0.0
    if block.row_cycles.size > 1 and blocks[-1] < _ORDER_MATTERS and not phase.inputs.averaged:
        cycles = block_order.cycles_in_order(block, start, np.diff(blocks), worth)
        if phase.start.size > 1:
            shape_drift = max(
                block_order.shape_drift(block, n.rates / n.state.sizes[:, None]) for n in nodes[::4]
            )
    rates = [node.rates @ block.cycles / block.total for node in nodes]
    damage = np.diff(blocks) @ worth * block.cycles
    return PhaseGrowth(
        phase, [node.state for node in nodes], cycles, rates, damage, event, shape_drift=shape_drift
    )
