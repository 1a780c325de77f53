"""The folders of a comparison: one for each peak set, and one for the sites that all share."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from chipmotif.errors import PathLike
from chipmotif.formats.file_names import file_stems

SHARED = "shared"
SUMMARY, SETS_TABLE, ENRICHMENT_TABLE, FIGURE = "comparison.json", "sets.tsv", "motif_enrichment.tsv", "side_by_side"
TABLES = (SUMMARY, SETS_TABLE, ENRICHMENT_TABLE)
# The files that lie beside the folders. In the workflow, those of a pair's own search do too.
_FILES = re.compile(
    r"(comparison|run|details)\.json|(sets|motif_enrichment|matches|variants)\.tsv|report\.html"
    r"|(side_by_side|motifs|sites|set_aside)\.(pdf|svg|tsv|bed|meme|jaspar|homer|transfac)"
)
_COMPRESSION = re.compile(r"\.(gz|bgz|bz2|xz|zst)$", re.IGNORECASE)


def set_names(paths: Sequence[PathLike]) -> list[str]:
    """Each file's stem. Files with one stem also get their folders' names, or else keep their extension."""
    choices = [_names_for(Path(path).parent.resolve() / Path(path).name) for path in paths]
    names = [own[0] for own in choices]
    for stem, uses in Counter(name.casefold() for name in names).items():
        alike = [index for index, own in enumerate(choices) if own[0].casefold() == stem]
        tried = ([choices[i][level] for i in alike] for level in range(min(len(choices[i]) for i in alike)))
        distinct = next((ones for ones in tried if len({one.casefold() for one in ones}) == uses), None)
        for number, index in enumerate(alike):
            names[index] = distinct[number] if distinct else f"{names[index]}-{number + 1}"
    return names


def _names_for(path: Path) -> list[str]:
    stem, parents = Path(_COMPRESSION.sub("", path.name) or path.name).stem, path.parts[1:-1]
    nested = ["_".join([*parents[-depth:], stem]) for depth in range(1, len(parents) + 1)]
    return [stem, *nested[:1], path.name, *nested[1:]]


def set_folders(names: Sequence[str]) -> list[str]:
    """A safe folder for each set, and last that of the shared sites, which gives way to a set of its name."""
    folders: list[str] = []
    for stem in [*file_stems(dict(enumerate(names))).values(), SHARED]:
        taken = {folder.casefold() for folder in folders}
        choices = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
        folders.append(
            next(one for one in choices if one.casefold() not in taken and not _FILES.fullmatch(one.lower()))
        )
    return folders
