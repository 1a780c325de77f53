"""ENCODE's blacklists (Amemiya et al. 2019). They are under the GPL, so they are downloaded and not shipped."""

from chipmotif.remote.addresses import RemoteFile
from chipmotif.remote.listing import Listing
from chipmotif.remote.options import DownloadOptions

BLACKLISTS = {
    **{name: f"{name}-blacklist.v2.bed.gz" for name in ("hg38", "hg19", "mm10", "dm6", "dm3", "ce11", "ce10")},
    "mm9": "Blacklist_v1/mm9-blacklist.bed.gz",
}


def list_blacklist(assembly: str, options: DownloadOptions) -> Listing:
    return Listing((RemoteFile(f"{options.blacklist_url.rstrip('/')}/{BLACKLISTS[assembly]}"),))
