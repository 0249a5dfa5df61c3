"""The example program, which drives a run through libspume's public header."""

import pytest

from harness import INPUT, assert_identical, execute
from spume_tools import Run
from spume_tools.launch import find_solver

SOD = INPUT / "sod.yaml"


def step_a_case(*arguments, status=0):
    return execute([find_solver().with_name("step_a_case"), *arguments], status=status)


def test_the_library_resumes_a_run_of_the_command_line_to_the_same_bits(spume):
    folder = spume.run(SOD, "--max-steps", 30, status=75).folder
    last_line = step_a_case(SOD, folder).stdout.splitlines()[-1]
    reference = spume.run(SOD)
    assert_identical(Run(folder), reference)
    assert float(last_line.split()[-1]) == pytest.approx(reference.final["pressure"].max(), 1e-9)


def test_a_failure_reaches_the_program_as_a_status_and_a_message(spume):
    assert "absent.yaml" in step_a_case("absent.yaml", spume.folder, status=2).stderr
