import gzip
import hashlib
import os
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from chipmotif import find_motifs
from chipmotif.cache import genomes as genome_cache
from chipmotif.cache import records as cache_records
from chipmotif.cache.folder import cache_folder
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.formats.genome import indexed as genome
from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import decode
from chipmotif.run_record import checksums

_LETTERS = "".join(random.Random(1).choices("ACGT", k=240_000))
BASES = {"chr1": _LETTERS[:8000], "chr2": _LETTERS[8000:]}
FORMS = pytest.mark.parametrize("pack", [bytes, lambda text: gzip.compress(text, 1, mtime=0)], ids=["plain", "gzip"])


def fasta(bases):
    return "".join(f">{name}\n{text}\n" for name, text in bases.items()).encode()


def saved(path, content):
    path.write_bytes(content)
    return path


def whole(path):
    """The genome's bases, after checking the checksum that run.json would get."""
    with genome_cache.temporary_genome(path) as opened:
        lengths = opened.contigs.lengths
        sequences = opened.fetch(Intervals.of(list(lengths), [0] * len(lengths), list(lengths.values())))
    assert checksums([path]) == {str(path): f"sha256:{hashlib.sha256(path.read_bytes()).hexdigest()}"}
    return {name: decode(sequences[i]) for i, name in enumerate(lengths)}


def overwrite(path, offset, content):
    """Edit in place, and restore the modification time."""
    before = path.stat()
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(content)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CHIPMOTIF_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(genome_cache, "SMALLEST_BYTES", 1000)
    return tmp_path / "cache/genomes"


@pytest.fixture
def work(monkeypatch):
    """The names of the steps that have read a whole file."""
    done = []
    for module, name in ((genome_cache, "prepare_genome"), (files, "checksum")):
        step = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, step=step: done.append(step.__name__) or step(*given))
    return done


def test_the_tests_have_a_cache_of_their_own(monkeypatch):
    monkeypatch.undo()
    assert cache_folder().name.startswith("chipmotif-test-cache-")


@FORMS
def test_a_genome_is_read_once_and_found_again_by_its_content(tmp_path, cache, work, pack):
    path = saved(tmp_path / "a", pack(fasta(BASES)))
    assert whole(path) == BASES
    assert len(list(cache.glob("*.fa"))) == (pack is not bytes)
    work.clear()
    assert whole(path) == BASES
    assert work == []
    assert whole(path.rename(tmp_path / "b")) == BASES
    assert work == ["checksum"]


def test_an_edit_in_place_is_seen_although_size_and_mtime_are_restored(tmp_path):
    path = saved(tmp_path / "a", fasta(BASES))
    whole(path)
    before = cache_records.stamp(path)
    overwrite(path, path.read_bytes().index(b">chr2"), b">chrX")
    assert cache_records.stamp(path)[-1] == before[-1], "the samples must miss the edit, so that the ctime is tested"
    assert whole(path) == {"chr1": BASES["chr1"], "chrX": BASES["chr2"]}


def test_a_link_that_leads_to_another_genome(tmp_path):
    for name, bases in (("a", BASES), ("b", {"other": _LETTERS})):
        (tmp_path / "link").unlink(missing_ok=True)
        (tmp_path / "link").symlink_to(saved(tmp_path / name, fasta(bases)))
        assert whole(tmp_path / "link") == bases


def test_an_edit_while_the_genome_is_indexed_is_not_stored_under_the_old_content(tmp_path, cache):
    def edit_and_prepare(source, target):
        overwrite(source, 0, b">chrX")
        genome.prepare_genome(source, target)

    assert not genome_cache.link_cached(saved(tmp_path / "a", fasta(BASES)), tmp_path / "g.fa", edit_and_prepare)
    assert whole(saved(tmp_path / "b", fasta(BASES))) == BASES


@pytest.mark.parametrize("kind", ["index", "checksum", "fa"])
@pytest.mark.parametrize(
    "damage",
    [Path.unlink, lambda path: os.truncate(path, 70), lambda path: overwrite(path, path.stat().st_size // 2, b"77")],
    ids=["deleted", "cut", "overwritten"],
)
def test_damage_is_mended(tmp_path, cache, work, kind, damage):
    path = saved(tmp_path / "a", gzip.compress(fasta(BASES), 1))
    whole(path)
    for file in list(cache.glob(f"*.{kind}")):
        damage(file)
    work.clear()
    assert whole(path) == BASES
    assert work
    work.clear()
    assert whole(path) == BASES
    assert work == []


def test_a_read_only_cache_serves_what_it_holds_and_nothing_stale(tmp_path, cache, work, monkeypatch):
    path = saved(tmp_path / "a", fasta(BASES))
    whole(path)
    before = sorted(cache.iterdir())
    access = os.access  # permissions would not bind root
    monkeypatch.setattr(os, "access", lambda file, mode: (file, mode) != (cache, os.W_OK) and access(file, mode))
    work.clear()
    assert whole(path) == BASES
    assert work == []
    overwrite(path, 0, b">chrX")
    assert list(whole(path)) == ["chrX", "chr2"]
    assert sorted(cache.iterdir()) == before


def test_a_full_disk_leaves_no_part_of_a_copy(tmp_path, cache, monkeypatch):
    copy_and_index = genome._copy_and_index

    def fill_the_disk(source, target, index):
        copy_and_index(source, target, index)
        if target.is_relative_to(cache):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(genome, "_copy_and_index", fill_the_disk)
    assert whole(saved(tmp_path / "a", gzip.compress(fasta(BASES), 1))) == BASES
    assert {file.suffix for file in cache.iterdir()} == {".checksum", ".lock"}


def test_a_bad_genome_is_refused_every_time(tmp_path):
    path = saved(tmp_path / "a", fasta(BASES) * 2)
    for _ in range(2):
        with pytest.raises(InputError, match="line 5: The name 'chr1' is empty or repeated"):
            whole(path)


@pytest.mark.parametrize("locks", [True, False])
def test_parallel_jobs(tmp_path, cache, work, monkeypatch, locks):
    def refuse(*_):
        raise OSError(38, "Function not implemented")

    if not locks:
        monkeypatch.setattr(genome_cache.fcntl, "flock", refuse)
    path = saved(tmp_path / "a", gzip.compress(fasta(BASES), 1))
    (cache / f".{files.checksum(path)}.killed").mkdir(parents=True)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(whole, [path] * 4)) == [BASES] * 4
    assert len(list(cache.glob("*.fa"))) == 1
    if locks:
        assert work.count("prepare_genome") == 1
        assert not list(cache.glob(".*"))


@FORMS
def test_find_writes_the_same_bytes_from_an_empty_a_filled_and_an_unusable_cache(tmp_path, cache, pack):
    path = saved(tmp_path / "a", pack(fasta(BASES)))
    peaks = saved(tmp_path / "p.bed", b"".join(b"chr2\t%d\t%d\n" % (at, at + 100) for at in range(0, 200_000, 4000)))

    def results(name):
        find_motifs(peaks, tmp_path / name, genome=path, threads=1, report=False)
        return {file.name: file.read_bytes() for file in (tmp_path / name).iterdir()}

    first, second = results("first"), results("second")
    assert list(cache.glob("*.index"))
    shutil.rmtree(cache)
    cache.write_text("A file is in the folder's way.")
    assert first == second == results("third")
