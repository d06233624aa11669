"""What follows from a law that is already known."""

from calib.life import Exponential, Law, LifeIndicators, Mixture, Pareto, life_indicators, parse_law
from calib.life.indicators import B_LIVES
from qcore import InputError
from qcore.durations import duration
from qcore.numerals import parse_number
from qcore.words import percent, quoted
from ui.analyses.reliability.wording import chance, chart, figure, law_words, rows_grid
from ui.analysis import Example, analysis
from ui.options import MORE, Duration, Durations, LawText, Number, Options, Percents, Texts, option
from ui.view import View, view_of

MOST_KINDS = 20


class PopulationOptions(Options):
    life: LawText = option("Life law", "The law of the time to failure, such as weibull:shape=2,scale=3y.")
    failure_free: Duration = option("Failure-free time", "No item fails before this age.", 0, section=MORE)
    mix: Texts = option(
        "Other kinds of item",
        "A share of the items and their law, such as: 0.1 of exponential:mean=2w. The rest follow the life law.",
        (),
        section=MORE,
    )
    rate_cv: Number | None = option(
        "Spread of the failure rate",
        "With the exponential law: the coefficient of variation of the rate between items, which gives a Pareto law.",
        None,
        section=MORE,
    )

    def population(self) -> Law:
        law = parse_law(self.life)
        if self.rate_cv is not None:
            if not isinstance(law, Exponential) or not 0.001 <= self.rate_cv <= 10:
                raise InputError("`rate_cv` goes with the exponential law, and lies between 0.001 and 10.")
            law = Pareto(self.rate_cv**-2, law.mean / self.rate_cv**2)
        lines = [line for line in self.mix if line.strip()]
        if not lines and not self.failure_free:
            return law
        if len(lines) > MOST_KINDS:
            raise InputError(f"`mix` takes at most {MOST_KINDS} kinds of item.")
        kinds = [_kind(line) for line in lines]
        shares = [share for share, _ in kinds]
        if not (all(share > 0 for share in shares) and sum(shares) < 1):
            raise InputError("The shares in `mix` are fractions above 0, and must leave some of the items for `life`.")
        return Mixture((law, *(other for _, other in kinds)), (1 - sum(shares), *shares), self.failure_free)


def _kind(line: str) -> tuple[float, Law]:
    share, of, law = line.partition(" of ")
    if not of:
        raise InputError(f"`mix`: write {quoted(line)} as a share and a law, such as 0.1 of exponential:mean=2w.")
    return parse_number(share.strip().removesuffix("%")) / (100 if "%" in share else 1), parse_law(law)


class LawOptions(PopulationOptions):
    at: Durations = option("Reliability at ages", "Ages at which to give the share still working: 6mo, 1y.", ())
    age: Duration = option("Age of a survivor", "Give the life left to an item still working at this age.", 0)
    mission: Duration | None = option("Further time", "Give the chance that this survivor lasts so much longer.", None)
    b_life: Percents = option("B-lives, percent", "Shares failed: 10 gives the age B10.", B_LIVES, section=MORE)


@analysis(
    Example(
        "a transmitter that wears out and has served for two years.",
        options={"life": "weibull:shape=2.3,scale=44mo", "at": "1y, 2y, 5y", "age": "2y", "mission": "1y"},
    )
)
def run(options: LawOptions) -> LifeIndicators:
    """The same figures serve storage life, and repair time: its B90 is the time within which 90% of repairs end."""
    return life_indicators(options.population(), **options.model_dump(include={"at", "age", "mission", "b_life"}))


@view_of.register
def view(result: LifeIndicators) -> View:
    b10, age = float(result.law.quantile(0.1)), result.age_hours
    at_columns = {
        "Age": ("age_hours", duration),
        "Still working": ("reliability", percent),
        "Failed": ("unreliability", chance),
        "Density per hour": "density_per_hour",
        "Failure rate per hour": "hazard_per_hour",
        "Cumulative hazard": "cumulative_hazard",
    }
    grids = [
        rows_grid("Reliability", result.at, at_columns),
        rows_grid("B-lives", result.b_lives, {"Percent failed": "percent_failed", "Age": ("life_hours", duration)}),
    ]
    return View(
        title="Life under a known law",
        verdict=f"The mean life is {duration(result.mean_life_hours)}, and one in ten fails by {duration(b10)}.",
        figures=[
            *figure("Mean life", result.mean_life_hours, duration),
            *figure("Spread of life", result.sd_life_hours, duration, "standard deviation"),
            *figure("Residual life", result.residual_life_hours if age else None, duration, f"at {duration(age)}"),
            *figure("Lasts longer", result.mission_reliability, percent, f"for {duration(result.mission_hours)} more"),
        ],
        charts=[
            chart("Share still working", "life_drawing:law_survival", result, half=True),
            chart("Failure rate", "life_drawing:law_hazard", result, half=True),
        ],
        grids=[grid for grid in grids if len(grid)],
        method=f"Closed forms of the law: {law_words(result.law)}.",
    )
