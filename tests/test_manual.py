"""What the manual tells a reader to type, and what it says that they will see."""

import ast
import re
import shlex
import tomllib

import pytest
import yaml
from projects import ROOT

from chipmotif.cli.parser import build_parser

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("config/**/*.md"), *ROOT.glob("docs/**/*.md")])


def commands(text):
    """The arguments of each command in a code block, and of each inline one that is whole enough to have -o."""
    blocks = "\n".join(re.findall(r"(?ms)^ *```\w*\n(.*?)^ *```", text)).replace("\\\n", " ")
    lines = re.findall(r"(?m)(?:^ *|&& )chipmotif (.*)", blocks) + re.findall(r"`chipmotif ([^`\n]* -o [^`\n]*)`", text)
    return [shlex.split(line, comments=True) for line in lines]


def parses(words):
    try:
        if words[0] == "run":
            from snakemake.cli import get_argument_parser

            get_argument_parser().parse_args([word for word in words[1:] if word != "--prune"])
        else:
            build_parser(words).parse_args(words)
    except SystemExit as stop:
        return not stop.code
    return True


def test_every_command_in_the_manual_parses():
    shown = [(page.name, words) for page in PAGES for words in commands(page.read_text(encoding="utf-8"))]
    assert {"init", "run", "peaks", "find", "scan"} <= {words[0] for _, words in shown}
    assert [f"{name}: {shlex.join(words)}" for name, words in shown if not parses(words)] == []


@pytest.mark.parametrize(
    "text",
    [
        "```sh\nchipmotif find a.fa -o out \\\n  --no-such-flag  # a comment\n```",
        "```sh\ncd here && chipmotif run --no-such-flag\n```",
        "Use `chipmotif scan only_motifs.meme -o out`.",
    ],
)
def test_a_wrong_command_is_seen(text):
    assert [parses(words) for words in commands(text)] == [False]


def test_every_quoted_message_is_one_that_the_program_has():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in ROOT.glob("src/chipmotif/**/*.py"))
    texts = [str(node.value) for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    source = "\n".join([*texts, (ROOT / "Makefile").read_text(encoding="utf-8")])
    quotes = re.findall(r'"([^"\n]+)"', (ROOT / "docs/troubleshooting.md").read_text(encoding="utf-8"))
    assert quotes
    assert [quote for quote in quotes if any(part.strip() not in source for part in quote.split("…"))] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    pages = [page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")]
    assert [page for page in pages if f"]({page})" not in readme] == []


def test_the_citation_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (citation["version"], citation["license"]) == (project["version"], project["license"])
