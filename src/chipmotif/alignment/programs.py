"""The aligners that come as programs, Bowtie 2 and Chromap: their indexes, and their records of trimmed reads."""

import errno
import re
import signal
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from isal import igzip

from chipmotif import messages
from chipmotif.alignment.index_files import PROGRAM_TITLES, size_of
from chipmotif.alignment.minibwa_records import LONGEST_PROPER_PAIR
from chipmotif.cache.indexes import require_memory
from chipmotif.errors import InputError, PathLike, full_disk
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.reads.fastq_mates import Fragment, fragment_name

# For building an index, in bytes for each base, as measured on human chr20. The disk allows for a FASTA.
MEMORY_PER_BASE = {"bowtie2": 3.0, "chromap": 10.0}
DISK_PER_BASE = {"bowtie2": 3.5, "chromap": 7.0}
_LONGEST_FOR_BOWTIE2 = (1 << 32) - 200  # bases; a longer genome gets another kind of index
_FASTA_LINE = 1 << 20
_LINES_A_BLOCK = 20_000
_UNMAPPED = 4
# A local alignment of 20 bases scores 40. The seeds are those of --very-sensitive-local, but shorter.
_LOCAL = "--local", "--score-min", "C,40", "-L", "18", "-i", "C,4"


def _output(words: Sequence[PathLike]) -> Iterator[bytes]:
    """The lines that a program prints. Its last messages say why it failed, if it does."""
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=errors) as process:
            assert process.stdout is not None, "it is a pipe"
            try:
                yield from process.stdout
            except BaseException:
                process.kill()
                raise
        errors.seek(0)
        said = " ".join(errors.read().decode(errors="replace").strip().splitlines()[-3:])
    if process.returncode == -signal.SIGKILL:
        raise MemoryError
    if process.returncode:
        raise full_disk(said=said) or OSError(errno.EIO, f"It ended with code {process.returncode}. {said}", words[0])


def write_index(name: str, genome: Genome, lengths: Mapping[str, int], prefix: Path, threads: int) -> None:
    if name == "bowtie2" and sum(lengths.values()) > _LONGEST_FOR_BOWTIE2:
        cause = "The genome has over 4.2 Gb, and chipmotif does not handle Bowtie 2's large indexes."
        raise InputError(cause, "Leave out `alignment.aligner`.", genome.contigs.source)
    fasta = Path(f"{prefix}.fa")
    with fasta.open("wb") as file:
        for contig, length in lengths.items():
            file.write(f">{contig}\n".encode())
            for start in range(0, length, _FASTA_LINE):
                file.write(genome.letters(contig, start, start + _FASTA_LINE) + b"\n")
    if name == "chromap":
        list(_output(["chromap", "--build-index", "-r", fasta, "-o", f"{prefix}.chromap"]))
    else:
        list(_output(["bowtie2-build", "--quiet", "--threads", str(threads), fasta, prefix]))
        fasta.unlink()


def bowtie2_contigs(prefix: PathLike) -> list[tuple[str, int]]:
    rows = (line.decode().split("\t") for line in _output(["bowtie2-inspect", "--summary", Path(prefix).absolute()]))
    return [(row[1].split()[0], int(row[-1])) for row in rows if row[0].startswith("Sequence-")]


def fastq_members(fragments: Sequence[Fragment]) -> list[bytes]:
    """First mates, second mates and single reads, each as a gzip member of FASTQ, or empty if there are none."""
    texts: list[list[str]] = [[], [], []]
    for fragment in fragments:
        name = fragment_name(fragment[0].name)
        for lines, read in zip(texts if len(fragment) == 2 else texts[2:], fragment):
            lines.append(f"@{name}\n{read.sequence or 'N'}\n+\n{read.qualities or '!'}\n")
    return [igzip.compress("".join(lines).encode(), 1) if lines else b"" for lines in texts]


@dataclass(frozen=True)
class Program:
    name: str
    prefix: Path  # of its index
    threads: int

    def versions(self) -> dict[str, str]:
        said = subprocess.run([self.name, "--version"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
        found = re.search(rb"^(?:.* version )?(\d+\.\d\S*)", said, re.MULTILINE)
        return {self.name: found[1].decode() if found else "unknown"}

    def _records(self, reads: Sequence[Path], local: bool = False) -> Iterator[bytes]:
        """SAM lines. Neither program filters by quality or removes copies, which is left to the read filters."""
        require_memory(size_of(self.prefix, self.name), "Aligning")
        threads, longest = str(self.threads), str(LONGEST_PROPER_PAIR)
        inputs: list[PathLike] = ["-1", reads[0], "-2", reads[1]] if len(reads) == 2 else []
        words: list[PathLike]
        if self.name == "bowtie2":
            words = [
                "--mm",
                "--reorder",
                "--dovetail",
                "-p",
                threads,
                "-X",
                longest,
                "-x",
                self.prefix,
                *_LOCAL * local,
            ]
            words += inputs or ["-U", reads[0]]
        else:
            # Chromap names its temporary files after its output.
            (output := reads[0].with_suffix(".sam")).symlink_to("/dev/stdout")
            words = ["--SAM", "--low-mem", "-q", "0", "--min-read-length", "20", "-t", threads, "-l", longest]
            words += ["-x", f"{self.prefix}.chromap", "-r", f"{self.prefix}.fa", "-o", output]
            words += inputs or ["-1", reads[0]]
        return (line for line in _output([self.name, *words]) if not line.startswith(b"@"))

    def probed(self, reads: Sequence[str]) -> list[list[str]]:
        """The fields of the reads that align, each named by its number. Only Bowtie 2 aligns a part of a read."""
        with tempfile.TemporaryDirectory(prefix="chipmotif-") as folder:
            path = Path(folder, "probed.fq")
            path.write_text("".join(f"@{at}\n{read}\n+\n{'I' * len(read)}\n" for at, read in enumerate(reads)))
            rows = [line.decode().split("\t") for line in self._records([path], local=True)]
        return [row for row in rows if not int(row[1]) & _UNMAPPED]

    def aligned(self, batches: Iterable[tuple[list[bytes], Counter[str]]]) -> Iterator[tuple[bytes, Counter[str]]]:
        """Gzip members of SAM with their counts, from batches of `fastq_members` with theirs."""
        with tempfile.TemporaryDirectory(prefix="chipmotif-") as folder:
            paths, total = [Path(folder, f"{name}.fq.gz") for name in ("first", "second", "single")], 0
            with ExitStack() as stack:
                files = [stack.enter_context(path.open("wb")) for path in paths]
                for members, counts in batches:
                    for file, member in zip(files, members):
                        file.write(member)
                    total += counts["reads"] - counts["too_short"]
                    yield b"", counts
            with messages.progress(f"Aligning with {PROGRAM_TITLES[self.name]}", total) as update:
                done = 0
                for reads in (paths[:2], paths[2:]):
                    lines = self._records(reads) if reads[0].stat().st_size else iter(())
                    while block := list(islice(lines, _LINES_A_BLOCK)):
                        update(done := done + len(block))
                        aligned = sum(not int(line.split(b"\t", 2)[1]) & _UNMAPPED for line in block)
                        yield igzip.compress(b"".join(block), 1), Counter(aligned=aligned)
