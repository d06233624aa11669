"""The options that the interval and the fleet plan share."""

from collections.abc import Iterable
from typing import Any, Literal

from calib.advice import Prior
from calib.channel import Service
from qcore.durations import duration
from qcore.words import percent
from ui.options import Duration, Fraction, Options, option, options_of

AWAY = "Time out of service"
ERRORS = "Errors of the verification"
LIMITS = "More: floors and limits"

POLICIES = {"renew": "It is adjusted, as good as new", "keep-age": "It is left alone, and goes on ageing"}
EXAMPLE_SERVICE = {"verify": "1w", "restore": "3w", "alpha": "2%", "beta": "10%"}


class ServiceOptions(Options):
    verify: Duration = option(
        "Verification takes",
        "How long the instrument is out of service for one verification, transport and waiting included: 8h, 3d, 2w.",
        section=AWAY,
    )
    restore: Duration = option(
        "Repair takes", "How much longer it stays away when it is found out of tolerance.", section=AWAY
    )
    recheck: Duration | None = option(
        "Recheck takes",
        "How long it takes to clear an instrument that was rejected although it was fit.",
        None,
        section=AWAY,
        placeholder="as long as a verification",
    )
    alpha: Fraction = option(
        "Fit but rejected (alpha)",
        "The chance that a verification rejects an instrument that is in tolerance: 0.02 or 2%.",
        0.0,
        section=ERRORS,
    )
    beta: Fraction = option(
        "Unfit but passed (beta)",
        "The chance that it passes one that is out of tolerance. This is far larger than the false-accept risk.",
        0.0,
        section=ERRORS,
    )
    policy: Literal["renew", "keep-age"] = option(
        "When an instrument passes",
        "renew: every verification includes an adjustment, and starts a fresh life. keep-age: only a repair does.",
        "renew",
        section=ERRORS,
        labels=POLICIES,
    )

    @property
    def service(self) -> Service:
        return Service(self.verify, self.restore, self.recheck, self.alpha, self.beta)


class LimitOptions(Options):
    min_readiness: Fraction | None = option(
        "Readiness, at least",
        "A floor on the share of time in service and in tolerance: 0.9 or 90%.",
        None,
        section=LIMITS,
    )
    min_reliability: Fraction | None = option(
        "In tolerance when due, at least",
        "A floor on the chance of still being in tolerance when the next verification falls due: 0.85 or 85%.",
        None,
        section=LIMITS,
    )
    max_interval: Duration | None = option(
        "Longest interval allowed",
        "A limit set by law, contract or your own rules, such as 24mo.",
        None,
        section=LIMITS,
    )


def given(options: Options, names: Iterable[str]) -> list[str]:
    """Those of the named options that are not at their defaults, as a message spells them."""
    return [f"`{name}`" for name in names if getattr(options, name) != options_of(type(options))[name].default]


def maker_life_option(section: str) -> Any:
    hint = "The mean time in tolerance that the maker states. It steadies the advice when records are few."
    return option("Maker's mean life", hint, None, section=section, placeholder="a vague 5 years")


def prior_from(maker_life: float | None) -> Prior | None:
    return None if maker_life is None else Prior.from_maker(maker_life)


def describe_service(service: Service, policy: str) -> str:
    return (
        f"Verification {duration(service.verify)}, repair {duration(service.restore)}, recheck "
        f"{duration(service.recheck)}, alpha {percent(service.alpha)}, beta {percent(service.beta)}, policy {policy}."
    )
