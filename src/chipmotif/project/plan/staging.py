"""Giving every input a path that a rule can name.

A URL, an accession or an assembly becomes a link into the cache. A local path with braces gets a
link too, since Snakemake would take them for a wildcard.
"""

import copy
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from chipmotif import settings
from chipmotif.formats import files
from chipmotif.project.config import inputs
from chipmotif.project.config.sheet import Sample
from chipmotif.project.plan.alignments import existing_index, needs_aligning
from chipmotif.project.plan.planning import Plan
from chipmotif.project.plan.public_data import with_members
from chipmotif.project.plan.staged_paths import FASTQ, FILES, RUNS, UNSEEN
from chipmotif.remote.addresses import RemoteFile, safe_name, short_hash
from chipmotif.remote.fetching import fetch_listed
from chipmotif.remote.ledger import entries
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.sources import Role, Source, format_by_name, recognise


class Staging:
    """`plan` is the `given` plan with such inputs replaced by links. The rules that make the links query this class."""

    def __init__(self, given: Plan, dry_run: bool = True) -> None:
        self.wholes: dict[str, str] = {}  # the sheet's accession, for each run or file that stands in its place
        self._with_members = partial(with_members, config=given.config, ask=not dry_run, wholes=self.wholes)
        samples = {
            stem: replace(one, reads=tuple(self._with_members(one.reads))) for stem, one in given.samples.items()
        }
        self.given = given = replace(given, samples=samples)
        self.sources: dict[str, Source] = {}  # keyed by link; for paired reads, by the first link
        self.originals: dict[str, str] = {}
        self.users_files: dict[str, str] = {}  # every local input, keyed by the path that the rules use
        self.plan = replace(
            given,
            config=self._staged_config(),
            samples={stem: self._staged_sample(sample) for stem, sample in given.samples.items()},
            experiments={
                stem: replace(one, peak_files=self._links(one.peak_files, "peaks"))
                for stem, one in given.experiments.items()
            },
        )
        self.index = self._links(existing_index(given.config), "other") if given.mode else ()
        genome = self.sources.get(self.plan.config["genome"])
        self.assembly = genome.text if genome and genome.kind == "assembly" else ""

    def remote_texts(self) -> set[str]:
        """The URLs, accessions and assembly names, in upper case because accessions may be typed in either case."""
        return {source.text.upper() for source in self.sources.values()}

    def request(self, link: str) -> dict[str, str]:
        """The download rule's `params`. Download settings are left out, so that changing them reruns no job."""
        source = self.sources[link]
        checked = self.assembly if source.kind == "encode" else ""
        return {"kind": source.kind, "text": source.text, "role": source.role, "assembly": checked}

    def _staged_config(self) -> dict[str, Any]:
        values = copy.deepcopy(self.given.config)
        for key, role in inputs.file_keys(values).items():
            holder, name = inputs.holder_of(values, key)
            if inputs.is_auto(values, key):
                holder[name] = f"{FILES}/{key}/{self.given.config['genome']}"
                self.sources[holder[name]] = Source(inputs.AUTOMATIC[key], self.given.config["genome"], role)
            elif holder[name] and key != "samples":  # no job reads the sheet
                texts = inputs.texts_under(values, key)
                links = self._links(self._with_members(texts) if role == "reads" else texts, role)
                holder[name] = list(links) if isinstance(holder[name], list) else links[0]
        return values

    def _staged_sample(self, sample: Sample) -> Sample:
        role = inputs.reads_role(sample)
        return replace(sample, reads=self._links(sample.reads, role), reads2=self._links(sample.reads2, role))

    def _links(self, texts: Sequence[str], role: Role) -> tuple[str, ...]:
        return tuple(self._link(text, role) for text in texts)

    def _link(self, text: str, role: Role) -> str:
        if source := recognise(text, role):
            link = _link_for(source)
            self.sources[link] = source
            return link
        if "{" not in text and "}" not in text:
            return self.users_files.setdefault(text, text)
        folder = FASTQ if role in ("reads", "mate") and needs_aligning(text) else FILES
        link = f"{folder}/{_folder_for(text)}/{safe_name(Path(text).name)}"
        self.originals[link] = self.users_files[link] = text
        return link


def _folder_for(text: str) -> str:
    """Files that differ only in their last suffix share a folder, as the parts of an index must."""
    return short_hash(re.sub(r"(\.rev)?\.\d\.bt2$|\.[A-Za-z0-9]+$", "", text))[:10]


def _link_for(source: Source) -> str:
    if source.kind != "url":
        if source.role == "reads":
            return f"{UNSEEN if source.kind == 'encode' else RUNS}/{source.text}_1"
        return f"{FASTQ if source.role == 'mate' else FILES}/{source.role}/{source.text}"
    name = f"{_folder_for(source.text)}/{RemoteFile.parse(source.text).name}"
    named = format_by_name(source.text)
    if source.role == "mate" or (source.role == "reads" and named == "fastq"):
        return f"{FASTQ}/{name}"
    return f"{UNSEEN}/{name}_1" if source.role == "reads" and not named else f"{FILES}/{name}"


def make_link(link: str, target: Path) -> None:
    with files.atomic_path(link) as unfinished:
        unfinished.symlink_to(target)


def download_to(links: Sequence[str], record: str, request: Mapping[str, Any], given: Mapping[str, Any]) -> None:
    """`given` is the config's section `downloads`."""
    options = settings.load(DownloadOptions, "downloads", given)
    source = Source(request["kind"], request["text"], request["role"])
    paths, listing = fetch_listed(source, options, request["assembly"])
    files.write_json(record, entries(source, listing))
    for link in links[len(paths) :]:
        files.write_text(link, "")
    for link, path in zip(links, paths):
        make_link(link, path)
