"""A quick, seeded share of the fuzzing: a damaged file is read or refused, and nothing else."""

import os
from collections import Counter
from itertools import product
from random import Random

import pytest

from parsers import PARSERS, SUFFIXES, seeds
from pebblepush import InputError

DAMAGES_PER_FILE = int(os.environ.get("DAMAGES_PER_FILE", "60"))
PIECES = [
    b"",
    b"0",
    b"-1",
    b"1e9999",
    b"null",
    b"true",
    b"[]",
    b"{}",
    b'"',
    b",",
    b"\n",
    b" ",
    b"\xff",
    "²".encode(),
    b"nan",
]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pebblepush.InputWarning")
def test_damage_never_causes_a_crash():
    random, outcomes = Random(0), Counter()
    for parser, sample in seeds():
        assert PARSERS[parser](sample) is not None
        for _ in range(DAMAGES_PER_FILE):
            at = random.randrange(len(sample))
            try:
                PARSERS[parser](
                    sample[:at]
                    + random.choice(PIECES)
                    + sample[at + random.choice([0, 1, 1, 3, 9999]) :]
                )
                outcomes["read"] += 1
            except InputError:
                outcomes["refused"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 300


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pebblepush.InputWarning")
@pytest.mark.parametrize("suffix", [".txt", ".csv", ".fjs", ".hgr", ".graph", ".edges"])
def test_short_and_ragged_lines_never_cause_a_crash(suffix):
    refused = 0
    for lines in product([b"", b"1", b"3", b"a", b"1 2", b"3,3", b"2 3 1"], repeat=4):
        try:
            PARSERS[SUFFIXES.index(suffix)](b"\n".join(lines))
        except InputError:
            refused += 1
    assert refused > 2000
