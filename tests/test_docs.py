"""The docs: each command and example prints what is shown, and each link leads somewhere."""

import re
import shlex
import shutil
from dataclasses import dataclass

import pytest

from helpers import ROOT
from pebblepush.gallery import examples
from pebblepush.testing import SchedulerError
from pebblepush_proofs import runner

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)


@dataclass
class Block:
    code: str
    output: str
    """The text block right after it, if there is one."""


def blocks(page, language):
    found = BLOCK.findall(page.read_text("utf-8"))
    return [Block(code, output) for kind, code, output in found if kind == language]


def each_page_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def is_as_shown(printed, shown_lines):
    """The same lines in the same order. A line `...` stands for any number of lines."""
    parts = [r"(?:.*\n)*" if line == "..." else re.escape(line + "\n") for line in shown_lines]
    return re.fullmatch("".join(parts), printed) is not None


@pytest.mark.parametrize(
    ("shown", "holds"),
    [("a b c", True), ("... c", True), ("a ... b ...", True), ("a c", False), ("... b a", False)],
)
def test_shown_output_leaves_out_nothing_silently(shown, holds):
    assert is_as_shown("a\nb\nc\n", shown.split()) == holds


@pytest.fixture
def in_a_copy(cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return cli


@pytest.mark.slow
@each_page_with("console")
def test_commands_print_what_the_docs_show(page, in_a_copy, request):
    """A command exits 0 unless its comment says otherwise. Those that need Coq run last."""
    text = "".join(block.code for block in blocks(page, "console"))
    transcripts = [transcript.splitlines() for transcript in text.split("$ pebblepush ")[1:]]
    for command, *shown in sorted(transcripts, key=lambda lines: "--coq" in lines[0]):
        if "--coq" in command:
            request.getfixturevalue("coq")
        ran = in_a_copy(*shlex.split(command, comments=True))
        assert ran.code == int(command.partition("# exit ")[2] or 0), ran.err
        assert is_as_shown(ran.out, shown), f"{command} printed:\n{ran.out}"


@pytest.mark.slow
@each_page_with("python")
def test_python_examples_print_what_the_docs_show(page, in_a_copy, capsys):
    """A page's examples share their names. One with no text block after it prints nothing."""
    names = {}
    for block in blocks(page, "python"):
        exec(block.code, names)
        printed = capsys.readouterr().out
        assert is_as_shown(printed, block.output.splitlines()), f"{block.code}printed:\n{printed}"


def test_the_kits_example_catches_its_flawed_scheduler_on_a_few_jobs():
    names = {}
    exec(blocks(ROOT / "docs" / "testing.md", "python")[0].code, names)
    with pytest.raises(SchedulerError) as caught:
        names["test_my_scheduler"]()
    assert len(caught.value.instance.jobs) <= 4


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_dead(page):
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text("utf-8")):
        path, _, anchor = target.partition("#")
        linked = page.parent / path if path else page
        assert linked.exists(), target
        if anchor and linked.suffix == ".md":  # test_proof_map.py checks links to lines of code
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in map(runner.slug, headings), target


def test_the_tour_names_every_example():
    tour = (ROOT / "docs" / "tour.md").read_text("utf-8")
    assert [name for name in examples() if f"`{name}`" not in tour] == []
