"""The docs: their commands and examples run, their links lead somewhere, the map is current."""

import re
import shlex
import shutil

import pytest

from helpers import ROOT
from pebblepush.gallery import examples
from pebblepush.testing import SchedulerError
from pebblepush_proofs import runner

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.fixture
def in_a_copy(cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return cli


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_commands_print_what_the_docs_show(page, in_a_copy):
    """Each shown line must appear. A command exits 0 unless its comment says otherwise."""
    for transcript in "".join(blocks(page, "console")).split("$ pebblepush ")[1:]:
        command, *shown = transcript.splitlines()
        ran = in_a_copy(*shlex.split(command, comments=True))
        assert ran.code == int(command.partition("# exit ")[2] or 0), ran.err
        assert [line for line in shown if line not in ("...", *ran.out.splitlines())] == []


@pytest.mark.parametrize("name", ["README.md", "docs/python.md", "docs/auditing.md"])
def test_python_examples_run(name, in_a_copy, capsys):
    exec("\n".join(blocks(ROOT / name, "python")), {})
    assert re.search("VERIFIED|CONFIRMED", capsys.readouterr().out)


def test_the_kits_example_catches_its_flawed_scheduler_on_a_few_jobs():
    page, names = ROOT / "docs" / "testing.md", {}
    exec(blocks(page, "python")[0], names)
    with pytest.raises(SchedulerError) as caught:
        names["test_my_scheduler"]()
    assert len(caught.value.instance.jobs) <= 4


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_dead(page):
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text("utf-8")):
        path, _, anchor = target.partition("#")
        linked = page.parent / path if path else page
        assert linked.exists(), target
        if linked.suffix != ".md":  # test_proof_map.py checks the links to lines of code
            continue
        headings = (
            re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE) if anchor else []
        )
        assert not anchor or anchor in map(runner.slug, headings), target


def test_the_tour_names_every_example():
    tour = (ROOT / "docs" / "tour.md").read_text("utf-8")
    assert [name for name in examples() if f"`{name}`" not in tour] == []
