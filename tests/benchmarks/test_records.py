"""The kept schedules, judged with another project's reader and no code of lagnet's."""

import json
from collections import Counter
from pathlib import Path

import psplib

from benchmarks.instances import sets

RECORDS = Path(__file__).parents[2] / "benchmarks" / "records"


def test_each_record_is_valid_and_beats_the_best_known_makespan(shared):
    entries = {x.path.name: x for name in ("j120", "rg300", "mmlib50") for x in sets()[name]}
    records = [each for each in sorted(RECORDS.glob("*.json")) if ".txt" not in each.name]
    assert records
    for record in records:
        entry = entries[record.stem.rpartition("-")[0]]
        kind = "patterson" if entry.path.suffix == ".rcp" else "psplib"
        instance = psplib.parse(entry.path, kind)
        rows = {int(x["id"]) - 1: x for x in json.loads(record.read_text())["schedule"]}
        load = Counter()
        for number, activity in enumerate(instance.activities):
            start, mode = rows[number]["start"], activity.modes[rows[number]["mode"]]
            finish = start + mode.duration
            assert 0 <= start <= finish < entry.upper, record
            assert all(rows[later]["start"] >= finish for later in activity.successors), record
            for at, amount in enumerate(mode.demands):
                for time in range(start, finish) if instance.resources[at].renewable else [None]:
                    load[at, time] += amount
        assert all(x <= instance.resources[at].capacity for (at, _), x in load.items()), record


def test_each_record_of_a_flexible_shop_is_valid_and_beats_the_best_known_makespan(shared):
    entries = {
        each.path.name: each for each in sets()["flexible-jobshop"] if "behnke" in each.path.name
    }
    records = sorted(RECORDS.glob("*.txt-*.json"))
    assert records
    for record in records:
        entry, busy = entries[record.stem.rpartition("-")[0]], Counter()
        rows = {each["id"]: each for each in json.loads(record.read_text())["schedule"]}
        for job, line in enumerate(entry.path.read_text().strip().splitlines()[1:], 1):
            numbers, ready = map(int, line.split()), 0
            for operation in range(1, next(numbers) + 1):
                ways = [(next(numbers), next(numbers)) for _ in range(next(numbers))]
                row = rows[f"J{job}.{operation}"]
                machine, duration = ways[row["mode"]]
                assert row["start"] >= ready, record
                ready = row["start"] + duration
                busy.update((machine, time) for time in range(row["start"], ready))
            assert ready < entry.upper, record
        assert max(busy.values()) == 1, record
