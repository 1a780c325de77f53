"""The genome that a study's organism implies."""

import re
from collections.abc import Sequence
from pathlib import Path

from chipmotif.drafting.library import Row
from chipmotif.errors import InputError, listed
from chipmotif.formats import files, tables
from chipmotif.remote.sources import is_assembly, recognise
from chipmotif.settings import BUNDLE


def _species(row: Row) -> set[str]:
    """A strain or a subspecies may follow the two words."""
    return {" ".join(name.split()[:2]) for name in row.library.organisms}


def choose_genome(rows: Sequence[Row], given: str, source: str) -> str:
    """An assembly that is `given` also chooses among organisms: the rows of the others are left out."""
    table = [cells for _, cells in tables.read_rows(BUNDLE / "resources" / "organisms.tsv")[1:]]
    species = sorted({name for row in rows if not row.left_out for name in _species(row)})
    stem = re.sub(r"\d+$", "", given) if is_assembly(given) else ""
    if wanted := next((name for name, _, stems in table if stem in stems.split()), ""):
        if species and wanted not in species:
            cause = f"The libraries are of {listed(species)}, but {given} is a genome of {wanted}."
            raise InputError(cause, "Give another --genome, or none.", source)
        for row in rows:
            if _species(row) and wanted not in _species(row):
                row.left_out = row.left_out or f"It is not of {wanted}."
    elif len(species) > 1 and (not given or not set.intersection(*(_species(row) for row in rows if not row.left_out))):
        remedy = "A project has one genome. Choose it with --genome and an assembly's name, or give only one's samples."
        raise InputError(f"The libraries are of {len(species)} organisms: {listed(species)}.", remedy, source)
    if not given:
        if assembly := next((assembly for name, assembly, _ in table if [name] == species), ""):
            return assembly
        cause = f"No assembly is known for {listed(species)}." if species else "The records name no organism."
        raise InputError(cause, "Give --genome, with the name of a UCSC assembly, or a FASTA.", source)
    if recognise(given, "genome"):
        return given
    files.require_file(given)
    return str(Path(given).absolute())  # the project is run from its own folder
