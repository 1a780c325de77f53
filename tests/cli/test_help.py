import re

import pytest

from chipmotif import settings
from chipmotif.cli.main import main
from chipmotif.cli.parser import build_parser

METHODS = settings.section_schema("methods")["items"]["enum"]


@pytest.fixture
def help_of(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")

    def printed(*words):
        with pytest.raises(SystemExit) as stop:
            main(["find", *words])
        assert stop.value.code == 0
        return capsys.readouterr().out

    return printed


def listed(text):
    return set(re.findall(r"(?m)^  (?:-\w(?: \w+)?, )?(--[\w-]+)", text))


def flags_of(*sections):
    return {"--" + key.replace("_", "-") for name in sections for key in settings.section_schema(name)["properties"]}


def test_the_short_help_is_one_screen_of_groups_and_points_to_the_rest(help_of):
    text = help_of("--help")
    assert len(text.splitlines()) <= 45
    assert {"input:", "what to search:", "names of the motifs:", "output and running:"} <= set(text.splitlines())
    assert {"--output", "--genome", "--method", "--max-motifs", "--taxon", "--help-all"} <= listed(text)
    assert not listed(text) & flags_of(*METHODS)
    assert "--method NAME --help" in text


@pytest.mark.parametrize("method", METHODS)
def test_a_method_adds_its_own_flags_to_the_help_in_either_order(help_of, method):
    text = help_of("--method", method, "--help")
    assert text == help_of("--help", "--method", method) == help_of("-h", f"--method={method}")
    assert listed(text) == listed(help_of("--help")) | flags_of(method)
    assert re.findall(r"(?m)^options of (.*):", text) == [method]


@pytest.mark.parametrize("words", [["--method", "nothing"], ["--method"], [METHODS[-1]]])
def test_without_a_known_method_the_help_is_the_short_one(help_of, words):
    assert help_of("--help", *words) == help_of("--help")


def test_help_all_shows_every_flag(help_of):
    rare = flags_of("search", *METHODS) | {"--evidence-scale", "--blacklist", "--min-length", "--max-length"}
    rare |= {"--name"}
    assert listed(help_of("--help-all")) == listed(help_of("--help")) | rare


def test_flags_that_the_help_omits_still_parse():
    words = ["find", "in.fa", "-o", "out", "--max-width", "12", "--no-adjust"]
    values = vars(build_parser(words).parse_args(words))
    del values["action"]
    assert values == {"input": "in.fa", "output": "out", "max_width": 12, "adjust": False}
