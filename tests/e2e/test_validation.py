"""The quick validation studies, each against its own targets."""

import pytest

from validation import Figure, Lab, find_studies

QUICK_STUDIES = [study for study in find_studies().values() if study.quick]


@pytest.mark.parametrize("study", QUICK_STUDIES, ids=lambda study: study.name)
def test_study_meets_its_targets(study, tmp_path):
    checks = list(study.perform(Lab(tmp_path), Figure()))
    assert checks
    assert [check.row() for check in checks if not check.met] == []
