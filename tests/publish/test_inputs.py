"""Which places a book of the user's files has, and which page gets which file."""

import pytest

from epibook.errors import InputError
from epibook.publish import inputs, plan, tasks
from epibook.publish.config import Config

FILES = {
    "nameless": "date,deaths\n2021-03-01,5\n2021-03-02,6\n",
    "regions": "date,region,deaths\n2021-03-01,North,5\n2021-03-02,North,6\n2021-03-01,South,5\n2021-03-02,South,6\n",
    "ward": "date,rotavirus cases\n2021-03-01,5\n2021-03-02,6\n",
    "travel": "place,cases,passengers,level\nSingapore,20,100,\nItaly,3,200,low\n",
}
CONTENTS = plan.contents()


@pytest.fixture
def jobs(tmp_path):
    def make(names, countries=None, **config):
        for name in names:
            (tmp_path / f"{name}.csv").write_text(FILES[name])
        config = Config(inputs=[str(tmp_path / f"{name}.csv") for name in names], **config)
        files, chosen = inputs.survey(config, countries)
        made = plan.make(*CONTENTS, chosen, [], config, files).jobs
        return {(job.page.name.split("/")[0], job.place.name): job for job in made if job.place}

    return make


def given(job):
    return [path.replace("\\", "/").split("/")[-1] for path in job.settings.get("inputs", [])]


def test_a_file_with_no_country_goes_to_one_country_only(jobs):
    assert given(jobs(["nameless"], "UKR")["excess", "Ukraine"]) == ["nameless.csv"]
    made = jobs(["nameless"], "UKR,ITA", country="Italy")
    assert (given(made["excess", "Italy"]), given(made["excess", "Ukraine"])) == (
        ["nameless.csv"],
        [],
    )
    for countries in ("UKR,ITA", "all", None):
        with pytest.raises(InputError, match="which country"):
            jobs(["nameless"], countries)


def test_regions_get_pages_of_their_own_and_no_public_data(jobs):
    made = jobs(["regions"])
    assert made["excess", "North"].parameters["country"] == "North"
    assert made["excess", "North"].name != made["excess", "South"].name
    assert "only countries" in tasks.make(made["travellers", "North"], {}, "")().refusal


def test_only_the_travellers_page_gets_a_table_of_places(jobs):
    made = jobs(["travel", "nameless"], "ITA")
    assert given(made["travellers", "Italy"]) == ["travel.csv"]
    assert given(made["waves", "Italy"]) == ["nameless.csv"]
    assert "needs counts over time" in jobs(["travel"])["waves", "Singapore"].note


def test_rotavirus_is_not_fitted_to_another_disease(jobs):
    assert given(jobs(["ward"], "UKR")["rotavirus", "Ukraine"]) == ["ward.csv"]
    assert given(jobs(["nameless"], "UKR")["rotavirus", "Ukraine"]) == []


def test_a_page_that_cannot_use_the_files_falls_back_and_says_so(jobs, mirror):
    job = jobs(["nameless"], "UKR")["excess", "Ukraine"]
    job.settings["reading"] = {"combine": "replace"}
    outcome = tasks.make(job, {job.settings["inputs"][0]: FILES["nameless"].encode()}, "")()
    assert outcome.without_files.startswith("Your files cannot be used here.")
    assert "Ukraine had about" in outcome.glued["finding"]
