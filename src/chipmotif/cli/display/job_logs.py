"""What the jobs have to tell the user. It is read from their logs, since a job on a cluster has no other way here."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from chipmotif.alignment.index_files import OWN_SUFFIXES
from chipmotif.messages import PROGRESS_LINE

# The user should see how each peak file was read, where an index lies, and what it leaves out.
SHOWS_NOTES = {"import_peaks", *(f"{kind}_index" for kind in OWN_SUFFIXES)}
MOST_SUBJECTS = 20  # a message that names more would hide its own text
_FILE_FIRST = re.compile(r"([^:\n]+\.\w+): (.+)", re.DOTALL)


@dataclass(frozen=True)
class Job:
    rule: str
    subject: str  # its experiment or sample; empty for a job of the whole study
    log: Path | None

    def __str__(self) -> str:
        return f"{self.rule} ({self.subject})" if self.subject else self.rule

    def messages(self) -> list[str]:
        """A message goes on over the indented lines that follow it."""
        try:
            text = self.log.read_text(encoding="utf-8", errors="replace") if self.log else ""
        except OSError:  # the job ended before it opened its log
            return []
        return [message for message in re.split(r"\n(?![ \t])", text) if message]

    def progress(self) -> str:
        """How far the job has come, if that is the last thing in its log."""
        found = PROGRESS_LINE.fullmatch("".join(self.messages()[-1:]))
        return found[1] if found else ""

    def error(self) -> str | None:
        """The message that a failed job ends its log with."""
        messages = self.messages()
        first = next((index for index, text in enumerate(messages) if text.startswith("error: ")), None)
        return None if first is None else "\n".join(messages[first:])


class Notices:
    """Warnings and notes. One that several jobs give becomes one line, which names all their files or experiments."""

    def __init__(self) -> None:
        self._waiting: dict[str, dict[tuple[str, str], list[str]]] = defaultdict(dict)  # by rule, then kind and text
        self._seen: set[tuple[str, str]] = set()

    def collect(self, job: Job) -> None:
        for message in job.messages():
            if message.startswith("error: "):
                break
            kind = "warning" if message.startswith("warning: ") else "note"
            if kind == "note" and (job.rule not in SHOWS_NOTES or PROGRESS_LINE.fullmatch(message)):
                continue
            subject, text = job.subject, message.removeprefix("warning: ")
            if about_file := _FILE_FIRST.fullmatch(text):
                subject, text = about_file.groups()
            if (subject, text) not in self._seen:
                self._seen.add((subject, text))
                self._waiting[job.rule].setdefault((kind, text), []).append(subject)

    def take(self, rule: str | None = None) -> list[str]:
        """The lines not yet shown, of one rule or of all."""
        rules = list(self._waiting) if rule is None else [rule]
        merged = [entry for name in rules for entry in self._waiting.pop(name, {}).items()]
        return [": ".join(filter(None, [kind, _named(subjects), text])) for (kind, text), subjects in merged]


def _named(subjects: list[str]) -> str:
    names = sorted(filter(None, subjects))
    folders = {str(Path(name).parent) for name in names}
    place = ""
    if len(names) > 1 and len(folders) == 1 and folders != {"."}:
        names, place = [Path(name).name for name in names], f" in {folders.pop()}"
    more = f" and {len(names) - MOST_SUBJECTS:,} more" if len(names) > MOST_SUBJECTS else ""
    return ", ".join(names[:MOST_SUBJECTS]) + more + place
