"""The report's section of print figures: links to all their files, and those that the page does not draw itself."""

import base64
from collections.abc import Mapping
from pathlib import Path

from chipmotif.render.html.templating import render

_SHOWN = ("signal", "sequences", "footprint", "fingerprint", "bases")
_MOST_BYTES = 4_000_000  # of images, which keeps the page of a large study quick to open and small enough to mail


def gallery_section(results: Path, folders: Mapping[str, str]) -> str:
    """`folders` gives a title to each folder of figures. Their paths start from `results`."""
    room, groups = _MOST_BYTES, []
    for folder, title in folders.items():
        paths = sorted((results / folder).glob("*.svg"), key=lambda path: path.stem)
        shown = [path for kind in _SHOWN for path in paths if path.stem.split("-")[0] == kind]
        shown = paths if folder == "figures/loci" else shown
        room -= sum(path.stat().st_size for path in shown)
        images = {path.stem: base64.b64encode(path.read_bytes()).decode() for path in shown if room >= 0}
        groups.append({"title": title, "folder": folder, "names": [path.stem for path in paths], "images": images})
    return render("gallery.html", groups=groups, is_full=room < 0) if groups else ""
