"""The first screen: management's questions, each with its findings or what it lacks."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from fleetlife.report.finding import Finding, Topic
from fleetlife.report.findings import ranked
from fleetlife.report.published import FleetRows, Published
from fleetlife.report.reliability_charts import why_no_reliability
from fleetlife.report.savings_charts import why_no_savings

# Each topic's heading, and why a fleet has no answer to it.
_TOPICS: dict[Topic, tuple[str, Callable[[FleetRows], str]]] = {
    "life": ("When to replace", lambda fleet: fleet.lacks("replacement_age")),
    "reliability": ("Where reliability is heading", why_no_reliability),
    "savings": ("Which improvement is worth most", why_no_savings),
    "shop": ("Spares and repair bays", lambda fleet: fleet.lacks("shop_plan")),
}
# These are asked only where there is something to say.
_OCCASIONAL: dict[Topic, str] = {
    "rises": "What has begun to fail more",
    "campaigns": "Did the campaigns work?",
    "delays": "Service lost to failures",
    "components": "How long major components last",
}
_MOST_FINDINGS = 5


@dataclass(frozen=True)
class Question:
    """lacking: the fleets with no finding. reason: the commonest reason why."""

    topic: Topic
    title: str
    findings: list[Finding]
    lacking: list[str]
    reason: str

    @property
    def shown(self) -> list[Finding]:
        return self.findings[:_MOST_FINDINGS]


def questions(published: Published) -> list[Question]:
    found, asked = ranked(published), []
    for topic, (title, why_not) in _TOPICS.items():
        own = [finding for finding in found if finding.topic == topic]
        answered = {finding.fleet for finding in own}
        lacking = [f for f in published.fleets if f.facts.is_active and f.name not in answered]
        reasons = Counter(map(why_not, lacking)).most_common(1)
        reason = reasons[0][0] if reasons else "No fleet is in service."
        asked.append(Question(topic, title, own, [fleet.name for fleet in lacking], reason))
    for topic, title in _OCCASIONAL.items():
        if own := [finding for finding in found if finding.topic == topic]:
            asked.append(Question(topic, title, own, [], ""))
    return asked
