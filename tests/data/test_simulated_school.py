import tracemalloc

import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.data import simulated_survey

SCHOOL = {"nodes": 521, "nominations": 2340, "alpha": 0.76, "precision": 0.42, "seed": 1}


def test_nominations_and_mutual_pairs_are_those_that_the_known_parameters_imply():
    surveys = [simulated_survey.survey(SCHOOL | {"seed": seed}) for seed in range(200)]
    pairs = 521 * 520 / 2
    found, implied = [], []
    for survey in surveys:
        named = np.zeros((521, 521), bool)
        named[survey.source, survey.target] = True
        assert not named.diagonal().any() and named.sum() == len(survey.count)
        rho, alpha, beta = survey.provenance["truth"].values()
        found.append([named.sum(), (named & named.T).sum() / 2, survey.provenance["true_edges"]])
        implied.append([2340, pairs * (rho * alpha**2 + (1 - rho) * beta**2), pairs * rho])
    gaps = np.array(found) - implied
    assert (np.abs(gaps.mean(axis=0)) < 4 * gaps.std(axis=0) / np.sqrt(len(gaps))).all()


def test_the_seed_decides_the_survey_which_says_that_it_is_simulated():
    survey = simulated_survey.survey(SCHOOL)
    assert survey.digest == simulated_survey.survey(SCHOOL).digest
    assert survey.digest != simulated_survey.survey(SCHOOL | {"seed": 2}).digest
    assert survey.provenance["simulated"] and "simulated" in survey.notes[0]


def test_a_large_survey_takes_memory_for_its_nominations_and_not_for_its_pairs():
    tracemalloc.start()
    survey = simulated_survey.survey(SCHOOL | {"nodes": 25_000, "nominations": 130_000})
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(survey.count) == pytest.approx(130_000, rel=0.02)
    assert peak < 25_000**2 / 20


def test_more_nominations_than_a_school_can_make_are_refused():
    with pytest.raises(UserError, match="at most 45"):
        simulated_survey.survey(SCHOOL | {"nodes": 10})
