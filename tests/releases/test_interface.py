"""A program that was written against a release still finds every name, argument, flag and key."""

import jsonschema
import pytest
from releases import survey

from chipmotif.cli.parser import build_parser

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def broken_calls(then, now):
    today = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if kind.startswith("VAR_"):
            if kind not in [one[1] for one in now]:
                yield f"{name} is gone"
        elif name not in today:
            yield f"{name} is gone"
        else:
            new_place, new_kind, new_default = today[name]
            if new_kind not in (kind, "POSITIONAL_OR_KEYWORD") or (kind in BY_POSITION and new_place != place):
                yield f"{name} has moved"
            if default not in (None, new_default):
                yield f"{name} has another default"
    known = [one[0] for one in then]
    for name, kind, default in now:
        if name not in known and default is None and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def test_public_names_keep_their_parameters_and_attributes(release):
    today, broken = survey.public_names(), []
    for name, then in release.api.items():
        assert name in today
        now = today[name]
        broken += [f"{name}: {fault}" for fault in broken_calls(then.get("parameters", []), now.get("parameters", []))]
        for part in ("attributes", "bases"):
            broken += [f"{name}: {one} is gone" for one in then.get(part, []) if one not in now.get(part, [])]
    assert broken == []


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda a: None, "b is gone"),
        (lambda a, c=0, b=1: None, "b has moved"),
        (lambda a, *, b=1: None, "b has moved"),
        (lambda a, b=2: None, "b has another default"),
        (lambda a, b=1, *, c: None, "c is new and required"),
    ],
)
def test_a_changed_signature_is_seen(changed, fault):
    assert list(broken_calls(survey.parameters(lambda a, b=1: None), survey.parameters(changed))) == [fault]


def parses(parser, words):
    try:
        parser.parse_args(words)
    except SystemExit as end:
        return not end.code  # a flag that prints help ends well
    return True


def test_every_flag_parses_with_as_many_values_as_before(release):
    counts = {"?": [0, 1], "*": [0, 1, 2], "+": [1, 2]}
    parser, today, calls = build_parser(), survey.commands(), []
    for command, then in release.commands.items():
        required = [word for flag in then["required"] for word in (flag, "1")]
        for pick in (max, min):
            values = ["1"] * sum(pick(counts.get(arity, [arity])) for arity in then["positional"])
            calls.append([command, *values, *required])
        least = calls[-1]
        for flag, arity in then["flags"].items():
            calls += [[*least, flag, *["1"] * count] for count in counts.get(arity, [arity])]
        # A flag that took more values than before would swallow the argument after it.
        assert {flag: today[command]["flags"].get(flag) for flag in then["flags"]} == then["flags"]
    assert [" ".join(words) for words in calls if not parses(parser, words)] == []


def test_the_version_flag_answers(capsys):
    with pytest.raises(SystemExit, match="0"):
        build_parser().parse_args(["--version"])
    assert capsys.readouterr().out.startswith("chipmotif ")


def allowed_values(rule):
    """Every listed value, and the values at the ends of a range."""
    if "anyOf" in rule:
        shared = {key: value for key, value in rule.items() if key != "anyOf"}
        return [value for one in rule["anyOf"] for value in allowed_values(shared | one)]
    if "enum" in rule:
        return rule["enum"]
    if rule["type"] == "array":
        items = allowed_values(rule["items"])
        return [items, *([item] for item in items), *([] if rule.get("minItems") else [[]])]
    if rule["type"] in ("integer", "number"):
        low = rule["exclusiveMinimum"] + 1e-12 if "exclusiveMinimum" in rule else rule.get("minimum", -(10**12))
        return [low, rule.get("maximum", 10**12), *([low + 1e-3] if rule["type"] == "number" else [])]
    texts = ["ACGT", "acgnry"] if "pattern" in rule else ["some text"]
    return {"string": texts, "boolean": [True, False], "object": [{}]}[rule["type"]]


def test_every_config_key_takes_the_values_that_it_took(release):
    schema = survey.schema("config")
    validator, refused = jsonschema.Draft7Validator(schema), []
    assert release.config["keys"].keys() - survey.settings(schema).keys() == set()
    for key, rule in release.config["keys"].items():
        for value in allowed_values(rule):
            config = value
            for part in reversed(key.split(".")):
                config = {part: config}
            refused += [(key, value)] * (not validator.is_valid(config))
    assert refused == []


def test_the_sheet_keeps_its_columns_and_requires_no_new_one(release):
    schema = survey.schema("samples")
    today = survey.settings(schema)
    assert {column: today.get(column) for column in release.config["columns"]} == release.config["columns"]
    assert set(schema["required"]) <= set(release.config["required_columns"])
