"""The report's section of print figures: links to all their files, and those that the page does not draw itself."""

import base64
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path

from chipmotif.render.html.templating import render

_SHOWN = ("signal", "sequences", "footprint", "fingerprint", "bases")
_MOST_BYTES = 4_000_000  # of images, which keeps the page of a large study quick to open and small enough to mail
_MOST_OF_A_FOLDER = 1_500_000  # so that many loci leave room for the experiments


def gallery_section(results: Path, folders: Mapping[str, str]) -> str:
    """`folders` gives a title to each folder of figures. Their paths start from `results`."""
    room, groups, is_full = _MOST_BYTES, [], False
    for folder, title in folders.items():
        paths = sorted((results / folder).glob("*.svg"), key=lambda path: path.stem)
        chosen = [path for kind in _SHOWN for path in paths if path.stem.split("-")[0] == kind]
        chosen = paths if folder == "figures/loci" else chosen
        sizes = accumulate(path.stat().st_size for path in chosen)
        shown = [path for path, size in zip(chosen, sizes) if size <= min(room, _MOST_OF_A_FOLDER)]
        room -= sum(path.stat().st_size for path in shown)
        is_full |= len(shown) < len(chosen)
        images = {path.stem: base64.b64encode(path.read_bytes()).decode() for path in shown}
        groups.append({"title": title, "folder": folder, "names": [path.stem for path in paths], "images": images})
    return render("gallery.html", groups=groups, is_full=is_full) if groups else ""
