"""Activities that the choices make run together."""

from collections import defaultdict

from lagnet.compiled.instance import Instance

ALWAYS = -1


def callers(instance: Instance) -> dict[int, list[int]]:
    """Map each activity that some choice offers to the positions of those choices."""
    offered = defaultdict(list)
    for number, (_, _, members) in enumerate(instance.choices):
        for member in members:
            offered[member].append(number)
    return dict(offered)


def calling_order(instance: Instance, offered: dict[int, list[int]]) -> list[int]:
    """List the activities on offer, each after all on offer that can call for it."""
    waiting = dict.fromkeys(offered, 0)
    called: dict[int, list[int]] = defaultdict(list)
    for when, _, members in instance.choices:
        if when in offered:
            called[when] += members
            for member in members:
                waiting[member] += 1
    order = [activity for activity, count in waiting.items() if not count]
    for activity in order:
        for member in called.get(activity, ()):
            waiting[member] -= 1
            if not waiting[member]:
                order.append(member)
    return order


def leaders(instance: Instance) -> list[int]:
    """Give each activity one that runs exactly when it does, or ALWAYS.

    Only choices with a single member are used, so not every such tie is found.
    """
    leader = [ALWAYS] * instance.size
    if not instance.choices:
        return leader
    offered = callers(instance)
    known: dict[frozenset[int], int] = {}
    for activity in calling_order(instance, offered):
        may_call, must_call = set(), set()
        for number in offered[activity]:
            when, _, members = instance.choices[number]
            caller = ALWAYS if when is None else leader[when]
            may_call.add(caller)
            if len(members) == 1:
                must_call.add(caller)
        if ALWAYS in must_call:
            continue
        if may_call != must_call:
            leader[activity] = activity
        elif len(must_call) == 1:
            leader[activity] = must_call.pop()
        else:
            leader[activity] = known.setdefault(frozenset(must_call), activity)
    return leader
