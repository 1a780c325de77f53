"""Imports run one way. docs/architecture.md describes the layers."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

import chipmotif
from chipmotif.methods.options import METHODS

SOURCE = Path(__file__).resolve().parents[1] / "src"

# Bottom first. A part may import itself and the layers before its own, but no other part of its layer.
LAYERS = [
    ["__version__", "_core", "errors", "numerals"],
    ["messages", "settings", "threads", "processes", "garbage", "cache.folder"],
    ["model"],
    ["formats"],
    ["cache"],
    ["run_record"],
    ["remote", "alignment", "reads", "regions"],
    ["peaks", "evidence"],
    ["qc", "coverage", "reproducibility"],
    ["matrices"],
    ["search_input"],
    ["methods", "known", "sites", "annotate", "differential"],
    [f"methods.{method}" for method in METHODS],
    ["results", "drafting"],
    ["render", "discovery"],
    ["render.html", "render.print"],
    [f"methods.{method}.figures" for method in METHODS],
    ["analyses"],
    ["project", "api"],
    [""],  # the package itself, which holds the public names
    ["cli"],
    ["__main__"],
]
HEIGHTS = {part: height for height, layer in enumerate(LAYERS) for part in layer}


def part_of(name):
    path = name.split(".")[1:]
    if not path or path[0] in chipmotif.__all__:
        return ""
    return next((part for depth in (3, 2) if (part := ".".join(path[:depth])) in HEIGHTS), path[0])


def imported_names(source, package):
    """Imports inside functions count too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def breaches(module, source):
    own = part_of(module.removesuffix(".__init__"))
    if own not in HEIGHTS:
        return [f"{module} is in no layer"]
    return [
        f"{module} imports {name}"
        for name in imported_names(source, module.rpartition(".")[0])
        if name.split(".")[0] == "chipmotif"
        and part_of(name) != own
        and HEIGHTS.get(part_of(name), len(LAYERS)) >= HEIGHTS[own]
    ]


def test_imports_run_one_way():
    modules = {".".join(path.relative_to(SOURCE).with_suffix("").parts): path for path in SOURCE.rglob("*.py")}
    assert "chipmotif.cli.main" in modules
    assert [one for module, path in modules.items() for one in breaches(module, path.read_bytes())] == []


def test_no_search_imports_known_motifs():
    assert [
        path for path in (SOURCE / "chipmotif/methods").glob("*/*.py") if "chipmotif.known" in path.read_text()
    ] == [SOURCE / "chipmotif/methods/cermit/figures.py"]


@pytest.mark.parametrize("name", [name for name in METHODS if name != "auto"])
def test_few_files_outside_a_methods_folder_name_it(name):
    # In lower case, "most" is also an English word, so there only a key or a module counts.
    pattern = r'MOST(?!\w)|"most"|\.most\b' if name == "most" else f"(?i){name}"
    files = [path for path in (SOURCE / "chipmotif").rglob("*") if path.suffix in (".py", ".js", ".html", ".yaml")]
    naming = [path for path in files if name not in path.parts and re.search(pattern, path.read_text(encoding="utf-8"))]
    assert len(naming) <= 5, naming


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("model.motif", "from chipmotif.formats import files"),
        ("formats.files", "def late():\n    import chipmotif.render.html.page"),
        ("formats.files", "from chipmotif import find_motifs"),
        ("reads.axis", "from .. import regions"),
        ("methods.most.method", "from chipmotif.methods.cermit.method import search"),
        ("methods.options", "from chipmotif.methods import auto"),
        ("methods.most.method", "from chipmotif.results.model import SearchResult"),
        ("render.print.panel", "from chipmotif.render.html import page"),
        ("unlisted.module", ""),
    ],
)
def test_a_breach_is_seen(module, source):
    assert len(breaches(f"chipmotif.{module}", source)) == 1
