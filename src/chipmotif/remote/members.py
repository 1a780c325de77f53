"""The runs or files that the accession of a sample or an experiment stands for."""

from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.remote import ena, encode, geo
from chipmotif.remote.addresses import short_hash
from chipmotif.remote.downloads import downloads_folder, remember
from chipmotif.remote.options import DownloadOptions


def members_of(accession: str, options: DownloadOptions, ask: bool = True) -> list[str]:
    """The cache keeps the answer, so that every job of a run plans alike. Without `ask`, only the cache is read."""
    key = short_hash(options.geo_url, options.ena_url, options.encode_url)
    path = downloads_folder() / "listings" / f"{accession}.{key}.json"
    if ask and not path.exists():
        if not (found := _asked(accession, options)):
            remedy = "They may be too new, or under controlled access. Get them another way, and give their path."
            raise InputError("The archive offers no FASTQ files under this name.", remedy, accession)
        remember(found, path)
    return files.read_json(path) if path.exists() else []


def _asked(accession: str, options: DownloadOptions) -> list[str]:
    if accession.startswith("ENCSR"):
        return [file["accession"] for file in encode.first_reads(encode.experiment(accession, options)["files"])]
    experiments = [accession]
    if accession.startswith("GSM"):
        experiments = [
            one for record in geo.samples_of(accession, options).values() for one in geo.experiments_of(record)
        ]
    return sorted(row["run_accession"] for one in experiments for row in ena.report(one, options) if row["fastq_ftp"])
