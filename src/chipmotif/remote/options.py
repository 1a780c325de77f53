"""The config's section `downloads`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DownloadOptions:
    attempts: int
    first_wait: float
    timeout: float
    ena_url: str
    encode_url: str
    ucsc_url: str
    geo_url: str
    blacklist_url: str
