"""Building Coq files into the cache, on a library of a few lines."""

import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from attrs import evolve

from pebblepush_proofs import coq_cache
from pebblepush_proofs.coq_library import CoqBuildError, CoqMissingError, CoqTimeoutError, Library

SOURCES = {
    "Base.v": "Definition two := 2.",
    "Sub/Double.v": "From Pebblepush Require Import Base. Definition four := two + two.",
    "Apart.v": "Definition one := 1.",
}


@pytest.fixture
def library(coq, tmp_path):
    sources = tmp_path / "the sources"
    (sources / "Sub").mkdir(parents=True)
    for name, text in SOURCES.items():
        (sources / name).write_text(text + "\n")
    return Library.find(sources, cache=tmp_path / "the cache")


def compiled(library, needs=None):
    with library.build(needs) as build:
        return sorted(build.compiled)


def test_only_what_is_needed_and_has_changed_is_compiled(library):
    assert compiled(library, ["Sub.Double"]) == ["Base", "Sub.Double"]
    assert compiled(library) == ["Apart"]
    assert compiled(library) == []
    (library.sources / "Base.v").write_text("Definition two := 3.\n")
    assert compiled(library) == ["Base", "Sub.Double"]
    text = "From Pebblepush Require Import Sub.Double. Compute four."
    assert "= 6" in library.run(text, needs=["Sub.Double"]).stdout


def test_another_coq_does_not_use_the_same_entries(library):
    compiled(library, ["Base"])
    upgraded = evolve(library, coq=evolve(library.coq, version="8.16.9"))
    assert compiled(upgraded, ["Base"]) == ["Base"]


def test_a_damaged_entry_is_compiled_again(library):
    compiled(library, ["Base"])
    (entry,) = library.cache.folder.glob("*.entry")
    entry.write_bytes(entry.read_bytes()[:-9])
    assert compiled(library, ["Base"]) == ["Base"]


def test_a_cache_that_cannot_be_written_is_done_without(library):
    library.cache.folder.write_text("a file is in the way")
    assert compiled(library, ["Base"]) == ["Base"]


def test_builds_at_the_same_time_share_the_work(library):
    with ThreadPoolExecutor(3) as pool:
        shares = list(pool.map(compiled, [library] * 3))
    assert sorted(shares[0] + shares[1] + shares[2]) == ["Apart", "Base", "Sub.Double"]


def test_progress_names_the_file_being_compiled(library):
    lines = []
    library.run("", needs=["Base"], progress=lines.append)
    assert lines == ["Coq: 0 of 1 files built, compiling Base", "Coq: checking"]


def test_a_false_statement_is_not_accepted(library):
    output = library.run("Goal 1 = 2. reflexivity. Qed.", needs=[])
    assert not output.accepted
    assert "Unable to unify" in output.complaint


def test_a_text_is_stopped_at_its_time_limit(library):
    endless = "Goal True. do 1000000000 (do 1000000000 idtac). Abort."
    with pytest.raises(CoqTimeoutError, match=r"within 0\.2 s"):
        library.run(endless, needs=[], time_limit=0.2)


@pytest.mark.parametrize(
    ("base", "needs", "message"),
    [
        ("\nDefinition two := tow.", "Base", r'Base.v does not compile: File "Base.v", line 2'),
        ("From Pebblepush Require Sub.Double.", "Base", "circular imports"),
        ("", "Absent", "no module Absent"),
    ],
)
def test_a_broken_library_is_reported(library, base, needs, message):
    (library.sources / "Base.v").write_text(base + "\n")
    with pytest.raises(CoqBuildError, match=message):
        compiled(library, [needs])


def test_a_failure_under_another_version_of_coq_says_which_to_install(library):
    (library.sources / "Base.v").write_text("Definition two := tow.\n")
    newer = evolve(library, coq=evolve(library.coq, version="9.0.0"))
    with pytest.raises(CoqMissingError, match=r"with Coq 9\.0\.0.*Install Coq 8\.16"):
        compiled(newer, ["Base"])


def test_without_coq_the_error_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(CoqMissingError, match="apt-get install coq"):
        Library.find()


def test_entries_unused_for_long_are_forgotten(tmp_path):
    cache = coq_cache.Cache(tmp_path)
    long_ago = time.time() - (coq_cache.UNUSED_DAYS + 1) * 24 * 3600
    for key in "used", "unused":
        cache.put(key, b"compiled")
        os.utime(tmp_path / f"{key}.entry", (long_ago, long_ago))
    cache.get("used")
    cache.forget_unused()
    assert (cache.get("used"), cache.get("unused")) == (b"compiled", None)
