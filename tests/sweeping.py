"""Runs a check over a product of cases: a seeded sample, or with PATCHMEND_SWEEP=all the whole."""

import os
import random
import traceback
import warnings

import pytest

import patchmend

WHOLE = os.environ.get("PATCHMEND_SWEEP") == "all"
SEED = int(os.environ.get("PATCHMEND_SWEEP_SEED", "0"))
SHARDS = 16 if WHOLE else 2
every_shard = pytest.mark.parametrize("shard", range(SHARDS))


def sweep(cases, shard, sample, make, check):
    """`make(*case)` writes the input, and says whether it could. `check` also gets a generator."""
    cases = list(cases)
    random.Random(SEED).shuffle(cases)
    made, failures = 0, []
    for case in cases[shard::SHARDS]:
        for name in os.listdir():
            os.remove(name)
        if make(*case):
            made += 1
            try:
                check(random.Random(f"{SEED}{case}"), *case)
            except Exception as error:
                line = traceback.extract_tb(error.__traceback__)[1].line
                failures.append(f"{case}: {line}: {str(error)[:300]}")
        if made == sample // SHARDS and not WHOLE:
            break
    print(f"{made} files were made and filled")
    assert made >= sample // SHARDS
    assert not failures, "\n".join(failures)


def warnings_of(*arguments, **options):
    """Fill a file, and return the warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        patchmend.inpaint_file(*arguments, **options)
    return "; ".join(str(it.message) for it in caught if it.category is UserWarning)
