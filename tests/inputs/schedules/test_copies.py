"""The ways in which a schedule writes the copies of a job."""

import pytest

import pebblepush
from pebblepush import InputError, Instance

INSTANCE = Instance.from_lists({"x": 1, "y": 1, "z": 2}, machines=list("abc"), copies={"z": 2})


@pytest.mark.parametrize(
    ("machines", "status"),
    [(["b", "c"], "confirmed"), (["b", "b"], "refuted"), (["b"], "refuted")],
)
def test_a_job_may_list_a_machine_for_each_copy(machines, status):
    assert pebblepush.audit(INSTANCE, {"x": ["a"], "y": ["a"], "z": machines}).status == status


@pytest.mark.parametrize("rows", ["z,b c", "z_0,b\nz_1,c", "z#0,b\nz#1,c", "z[1],b\nz#2,c"])
def test_copies_that_were_not_understood_are_not_refuted(rows):
    with pytest.raises(InputError, match="cannot tell where the copies of 'z' go"):
        pebblepush.audit(INSTANCE, f"job,machine\nx,a\ny,a\n{rows}\n".encode())


@pytest.mark.parametrize("rows", ["z,b", "z,b\nz,c\nz,a", "z,b\nz,d"])
def test_a_missing_or_misplaced_copy_is_refuted(rows):
    assert (
        pebblepush.audit(INSTANCE, f"job,machine\nx,a\ny,a\n{rows}\n".encode()).status == "refuted"
    )
