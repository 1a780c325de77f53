"""ENCODE's two ratios of counts of reproducible peaks (Landt et al. 2012), and which replicate is at fault."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from chipmotif.errors import counted

Name = TypeVar("Name")

LIMIT = 2  # ENCODE's, for both ratios
_FEWEST_JUDGED = 20  # below this count, chance alone often halves a count or doubles it
# On real ChIPs, 40% or more of the reproducible peaks were significant too. On inputs, under 1% were.
_LEAST_SIGNIFICANT = 0.25
_LEAST_REPRODUCED = 0.5  # the same twofold limit, between the experiment's peaks and those that its halves reproduce


@dataclass(frozen=True)
class Support:
    """How the reproducible peaks and the significant peaks of the pooled reads bear each other out."""

    reproducible: int
    significant: int
    both: int

    @property
    def share_reproduced(self) -> float | None:
        return self.both / self.significant if self.significant >= _FEWEST_JUDGED else None

    @property
    def doubtful(self) -> bool:
        """Whether the reproducible peaks may be background, whose bias the replicates share and so rank alike."""
        return self.both < _LEAST_SIGNIFICANT * self.reproducible


@dataclass(frozen=True)
class Consistency:
    rescue_ratio: float | None
    self_consistency_ratio: float | None
    level: str | None  # ENCODE's pass, borderline or fail; None if there is nothing to judge
    disagreeing: list[str]
    finding: str
    worrying: bool


def _ungraded(finding: str, worrying: bool = False) -> Consistency:
    return Consistency(None, None, None, [], finding, worrying)


def _ratio(*counts: int) -> float | None:
    """The largest count over the smallest, which is infinite if that is 0."""
    if max(counts) < _FEWEST_JUDGED:
        return None
    return max(counts) / min(counts) if min(counts) else math.inf


def _far_below_the_best(counts: Mapping[Name, int]) -> list[Name]:
    best = max(counts.values(), default=0)
    return [name for name, count in counts.items() if best >= _FEWEST_JUDGED and best > LIMIT * count]


def disagreeing(between: Mapping[tuple[Name, Name], int]) -> dict[Name, int]:
    """The replicates that reproduce far fewer peaks with any other than the best pair does, and their best counts."""
    best = {name: max(count for pair, count in between.items() if name in pair) for two in between for name in two}
    return {name: best[name] for name in _far_below_the_best(best)}


def _judge_lone(support: Support) -> Consistency:
    """ENCODE's pipeline sets the ratios of one replicate to 0 and 1, which always pass. This check can fail."""
    limit = "One replicate cannot show whether the experiment repeats, so ENCODE's ratios do not apply."
    if support.share_reproduced is None:
        return _ungraded(f"There are too few significant peaks to judge. {limit}")
    shallow = support.share_reproduced < _LEAST_REPRODUCED
    outcome = "more reads would probably change the list" if shallow else "most do not depend on which reads were drawn"
    return _ungraded(
        f"Two random halves of the reads reproduce {support.both:,} of the {support.significant:,} significant peaks"
        f" ({support.share_reproduced:.0%}), so {outcome}. {limit}",
        shallow,
    )


def judge(
    between: Mapping[tuple[str, str], int], within: Mapping[str, int], pooled: int, support: Support
) -> Consistency:
    """Judge the counts of reproducible peaks between two replicates, each one's halves, and the pooled halves."""
    if support.doubtful:
        return _ungraded(
            f"Of the {counted(support.reproducible, 'reproducible peak')}, the pooled reads make {support.both:,}"
            " significant. The others may be background that ranks alike in any sample, so they are not listed, and"
            " the replicates get no grade.",
            worrying=True,
        )
    if not between:
        return _judge_lone(support)
    rescue, own = _ratio(max(between.values()), pooled), _ratio(*within.values())
    if support.significant < _FEWEST_JUDGED or (rescue is None and own is None):
        return _ungraded("There are too few peaks to judge the replicates.")
    exceeded = sum(ratio is not None and ratio > LIMIT for ratio in (rescue, own))

    weak = _far_below_the_best(within)
    apart = {name: most for name, most in disagreeing(between).items() if name not in weak}
    findings = [
        f"The replicate {name} is the weaker: its two halves reproduce {within[name]:,} peaks, and those of the best"
        f" replicate {max(within.values()):,}. It may be shallower or less enriched."
        for name in weak
    ] + [
        f"The replicate {name} disagrees: it reproduces at most {apart[name]:,} peaks with another"
        f" replicate, and the best pair {max(between.values()):,}. Check that it is the right sample."
        for name in apart
    ]
    if exceeded and not findings:
        findings = [
            f"The replicates reproduce {max(between.values()):,} peaks, but random halves of their pooled reads"
            f" {pooled:,}. The counts do not show which replicate is at fault."
        ]
    rescue, own = (None if ratio == math.inf else ratio for ratio in (rescue, own))  # counted above, but no number
    level = ("pass", "borderline", "fail")[exceeded]
    return Consistency(
        rescue, own, level, [*weak, *apart], " ".join(findings) or "The replicates agree.", bool(findings)
    )
