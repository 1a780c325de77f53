"""The places in a config that name files. Each may hold a path, a URL or an accession."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from chipmotif import settings
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.methods.options import COMPARING, METHODS
from chipmotif.project.config.reading import Config
from chipmotif.project.config.sheet import Sample
from chipmotif.remote.addresses import is_url
from chipmotif.remote.fetching import fetch, is_cached
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.sources import Kind, Role, Source, is_assembly, recognise

# The plan is made from these, so no job can bring them.
_TABLES = ("samples", "evidence.table")
AUTOMATIC: dict[str, Kind] = {"blacklist": "blacklist", "genes": "genes"}  # these keys take `auto`


def file_keys(values: Mapping[str, Any]) -> dict[str, Role]:
    methods = [*values["methods"], *[COMPARING.name, values["compare"]["method"]] * bool(values["comparisons"])]
    return {
        "genome": "genome",
        "samples": "table",
        "sequences": "other",
        "orthologs": "other",
        "signals": "signal",
        "blacklist": "peaks",
        "genes": "other",
        "regions.dhs": "peaks",
        "regions.dhs_reads": "mate" if values["regions"]["dhs_reads2"] else "reads",
        "regions.dhs_reads2": "mate",
        "evidence.table": "table",
        "search.known_motifs": "other",
        "downloads.same_as": "other",
        **{f"{name}.{key}": "other" for name in methods for key in METHODS[name].file_options},
    }


def holder_of(values: Any, key: str) -> tuple[Any, str]:
    """The dictionary that holds a dotted key, and the key's last part."""
    section, _, inner = key.partition(".")
    return (values.get(section), inner) if inner else (values, section)


def texts_under(values: Mapping[str, Any], key: str) -> list[str]:
    holder, name = holder_of(values, key)
    return holder[name] if isinstance(holder[name], list) else list(filter(None, [holder[name]]))


def is_auto(values: Mapping[str, Any], key: str) -> bool:
    """A local file of that name is used instead, as it is for an accession."""
    return key in AUTOMATIC and values[key] == "auto" and not Path("auto").is_file()


def assembly_of(values: Mapping[str, Any]) -> str:
    return values["genome"] if is_assembly(values["genome"] or "") else ""


def reads_role(sample: Sample) -> Role:
    return "mate" if sample.reads2 else "reads"


def problems_with(texts: Iterable[str], role: Role) -> Iterator[InputError]:
    """What shows without the network."""
    for text in texts:
        try:
            if recognise(text, role) is None:
                files.require_file(text)
        except InputError as problem:
            yield problem


def sample_problems(sample: Sample) -> Iterator[InputError]:
    yield from problems_with(sample.reads + sample.reads2, reads_role(sample))
    yield from problems_with(sample.peaks, "peaks")


def with_local_tables(config: Config, dry_run: bool) -> Config:
    """The config, with the cache's copy in place of a sheet or an evidence table that is a URL."""
    given = copy.deepcopy(config.given)
    for key in _TABLES:
        holder, name = holder_of(given, key)
        text = holder.get(name) if isinstance(holder, dict) else None
        if isinstance(text, str) and is_url(text):
            try:
                holder[name] = _local_table(text, given, dry_run)
            except InputError as problem:
                raise config.problem(key, f"{key}: {problem}", "") from None
    return Config(given, config.path)


def _local_table(url: str, given: Mapping[str, Any], dry_run: bool) -> str:
    options = settings.load(
        DownloadOptions, "downloads", settings.well_formed(given, settings.schema()).get("downloads")
    )
    source = Source("url", url, "table")
    if dry_run and not is_cached(source, options):
        cause = "The jobs follow from this table, and a dry run uses no network."
        raise InputError(cause, "Put it in the cache with 'chipmotif download URL', or start a real run.", str(source))
    return str(fetch(source, options)[0])
