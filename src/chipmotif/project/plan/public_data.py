"""The parts of a plan that only an archive can fill in, and the accessions that a report cites."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from chipmotif import settings
from chipmotif.errors import InputError
from chipmotif.project.config.inputs import AUTOMATIC, assembly_of, is_auto
from chipmotif.project.config.reading import Config
from chipmotif.project.config.sheet import Sample
from chipmotif.remote.blacklists import BLACKLISTS
from chipmotif.remote.members import members_of
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.sources import is_accession, recognise


def auto_problems(config: Config, values: Mapping[str, Any]) -> Iterator[InputError]:
    for key in AUTOMATIC:
        if is_auto(values, key) and values["genome"] and not assembly_of(values):
            cause = f"`{key}: auto` needs an assembly's name as the genome, such as hg38."
            yield config.problem(key, cause, "With a FASTA, give the file's path or URL.")


def lacks_blacklist(values: Mapping[str, Any]) -> bool:
    return is_auto(values, "blacklist") and assembly_of(values) not in BLACKLISTS


def cited(samples: Iterable[Sample]) -> list[str]:
    """Each sample's study, or else its own accessions."""
    named = (
        [one.study]
        if one.study
        else [text.upper() for text in one.reads + one.reads2 + one.peaks if is_accession(text)]
        for one in samples
    )
    return list(dict.fromkeys(name for names in named for name in names))


def with_members(texts: Iterable[str], config: Mapping[str, Any], ask: bool, wholes: dict[str, str]) -> list[str]:
    """The reads, with runs or files in place of GSM, SRX and ENCSR. `wholes` learns what each is a part of.

    Without `ask`, an accession that the cache does not know stays, and is planned as one run.
    """
    reads = []
    for text in texts:
        members = []
        if (source := recognise(text, "reads")) and source.kind == "library":
            members = members_of(source.text, settings.load(DownloadOptions, "downloads", config["downloads"]), ask)
            wholes |= dict.fromkeys(members, source.text)
        reads += members or [text]
    return reads
