"""Lines of a list in which it is not plain where the name ends and the weight begins."""

import pytest

from pebblepush import InputError
from reading import jobs_in


@pytest.mark.parametrize(
    "line",
    [
        "a 1 200",
        "a 1\xa0200",
        "a 1 200 000",
        "a 12 500.5",
        "a 1 200 ms",
        "a 5 3 2",
        "a 2 - 3",
        "a 2 to 3",
        "a 2h or 3h",
        "a 3 x 5",
        "a 3x 5",
        "a 3 + 5",
        "a 2 min 30",
        "a 1w 2d",
        "Render 3D 5h",
        "a 1 week 2 days",
        "a 1h:30m",
        "a 9:00 - 10:30",
    ],
)
def test_a_weight_that_may_begin_in_the_name_is_a_question(line):
    with pytest.raises(InputError, match=r"line 2: does .* mean that .* weighs"):
        jobs_in(f"b 900\n{line}\nc 450", machines=2)


@pytest.mark.parametrize(
    ("text", "question", "confirmed"),
    [
        ("a 1 200\nb 900", "line 1: does", "a 1=200 b=900"),
        ("900 b\n1 200 a", "line 2: does", "b=900 200 a=1"),
        ("1 200\n900\n450", "line 1: is '1 200' one weight", "1=1 2=200 3=900 4=450"),
        ("900, 1 200, 450", "line 1: is '1 200' one weight", "1=900 2=1 3=200 4=450"),
        ("Job 1 5\nJob 2\nJob 3 4", "line 2: is 'Job 2' a job with no", "Job 1=5 Job=2 Job 3=4"),
        ("J 1\t5\nJ 2\t\nJ 3\t4", "line 2: is 'J 2' a job with no", "J 1=5 J=2 J 3=4"),
    ],
)
def test_the_format_settles_the_question(text, question, confirmed):
    with pytest.raises(InputError, match=question):
        jobs_in(text, machines=2)
    assert jobs_in(text, machines=2, format="list") == confirmed


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("Part 1 200\nPart 2 150", "Part 1=200 Part 2=150"),
        ("Part 1 200\nPart 2 150\nindex 90", "Part 1=200 Part 2=150 index=90"),
        ("Part 1 - 200\nindex - 90", "Part 1=200 index=90"),
        ("Part 1: 200\nindex: 90", "Part 1=200 index=90"),
        ("a: 1 200\nb: 900", "a=1200 b=900"),
        ("Python 3 50\nindex 900", "Python 3=50 index=900"),
        ("Report 2024 200\nindex 900", "Report 2024=200 index=900"),
        ("timeout 5s: 30\nindex: 90", "timeout 5s=30 index=90"),
        ("a 1h 30m\nb 2h", "a=5400 b=7200"),
        ("1 200\n2 150\n3 300", "1=200 2=150 3=300"),
        ("Python 3  200\nindex     900", "Python 3=200 index=900"),
        ("120 200", "1=120 2=200"),
        ("120 200 300\n450 20", "1=120 2=200 3=300 4=450 5=20"),
    ],
)
def test_a_plain_line_is_no_question(text, jobs):
    assert jobs_in(text, machines=2) == jobs


def test_a_line_is_not_cut_at_the_colon_of_a_time():
    with pytest.raises(InputError):
        jobs_in("task,start,end\na,9:00,10:00\nb,9:30,11:00", ".csv", machines=2)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a 5\nb 3\nAll 8", 3),
        ("a 5\nb 3\n**Total** 8", 3),
        ("a 5\nb 3\nTotal (2 jobs) 8", 3),
        ("a 5\nb 3\nGesamt 8", 3),
        ("a 1.11\nb 2.22\nTotal 3.34", 3),
        ("12\t./a\n40\t./b\n52\t.", 3),
        ("Total 8\na 5\nb 3", 1),
    ],
)
def test_a_total_is_no_job(text, line):
    with pytest.raises(InputError, match=f"line {line}: .* looks like a total"):
        jobs_in(text, machines=2)


@pytest.mark.parametrize("text", ["a=5 b=3 all=4", "all=5 a=5", "sum=4 a=5 b=3", "a=5 b=3 c=8"])
def test_a_name_or_a_weight_alone_makes_no_total(text):
    assert jobs_in(text, machines=2) == text
