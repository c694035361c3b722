"""The greatest net present value under lags alone, which section 6 leaves to future work.

From the early schedule, the smallest set of activities that gains most from a delay is delayed
until another lag binds. The value is linear in the discount factors, and the factors that keep the
lags form a lattice. So no such delay passes the best schedule, which is where the delays end.
"""

import numpy as np
from numpy.typing import NDArray

from lagnet.deduction.system import Mask, System, Vector
from lagnet.time_limit import Clock
from lagnet.timing.distances import Matrix

Floats = NDArray[np.float64]


def best_starts(
    system: System, distance: Matrix, cash: Floats, rate: float, clock: Clock
) -> Vector:
    starts: Vector = distance[system.origin].copy()
    while rate:
        clock.check()
        slack = starts - starts[:, None] - distance
        pushes = slack == 0
        value = cash * np.exp(-rate * (starts + system.duration))
        payments = ((value < 0) & ~pushes[:, system.origin]).nonzero()[0]
        receipts = (value > 0).nonzero()[0]
        worth_it = _uncovered(-value[payments], value[receipts], pushes[np.ix_(payments, receipts)])
        if not worth_it.any():
            break
        moved = pushes[payments[worth_it]].any(axis=0)
        starts[moved] += slack[np.ix_(moved, ~moved)].min()
    return starts


def _uncovered(gains: Floats, losses: Floats, pushes: Mask) -> Mask:
    """Return the payments of the smallest best set, as the source side of a minimum cut.

    Each payment's gain is sent to the receipts that it pushes, along augmenting paths.
    """
    tiny_gain, tiny_loss = gains * 1e-12, losses * 1e-12
    gains, losses, flow = gains.copy(), losses.copy(), np.zeros(pushes.shape)
    while True:
        reached = gains > tiny_gain
        via_receipt: dict[int, int] = {}
        via_payment: dict[int, int] = {}
        waiting = reached.nonzero()[0].tolist()
        end = None
        for payment in waiting:
            for receipt in pushes[payment].nonzero()[0].tolist():
                if end is None and receipt not in via_payment:
                    via_payment[receipt] = payment
                    end = receipt if losses[receipt] > tiny_loss[receipt] else None
                    for other in ((flow[:, receipt] > 0) & ~reached).nonzero()[0].tolist():
                        reached[other], via_receipt[other] = True, receipt
                        waiting.append(other)
        if end is None:
            return reached
        forward, backward = [(via_payment[end], end)], []
        while (payment := forward[-1][0]) in via_receipt:
            backward.append((payment, receipt := via_receipt[payment]))
            forward.append((via_payment[receipt], receipt))
        amount = min(gains[payment], losses[end], *(flow[arc] for arc in backward))
        gains[payment] -= amount
        losses[end] -= amount
        for arc in forward:
            flow[arc] += amount
        for arc in backward:
            flow[arc] -= amount
