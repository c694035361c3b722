"""The largest projects that lagnet takes. Below them, sums of times or amounts fit 61 bits."""

from lagnet.errors import InputError

MOST = {
    "activities": 2_000_000,
    "links": 10_000_000,
    "resources": 100_000,
    "storages": 100_000,
    "choices": 2_000_000,
    "modes": 1_000,
}
LATEST_TIME = 10**9
MOST_STEPS = 10**10
LARGEST_AMOUNT = 10**11
LARGEST_COST = 2**60
LARGEST_FILE = 2**30
LARGEST_WORKBOOK = 100_000_000


def check_count(what: str, count: int, *place: str) -> None:
    if count > MOST[what]:
        raise InputError(f"{count:,} {what} are more than the limit of {MOST[what]:,}.", *place)
