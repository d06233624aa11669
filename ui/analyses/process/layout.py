"""The options that control charts, capability and gauge studies share, worded once."""

from typing import Any

from ui.options import option

KIND_LABELS = {
    "auto": "Choose for me",
    "xbar-r": "X-bar and R: small subgroups",
    "xbar-s": "X-bar and S: large subgroups",
    "median-r": "Median and R",
    "i-mr": "Individuals and moving range",
    "p": "p: fraction defective",
    "np": "np: number defective",
    "c": "c: defects",
    "u": "u: defects per unit",
    "laney-p": "Laney p′: very large samples",
    "laney-u": "Laney u′: very large samples",
    "ewma": "EWMA: small shifts",
    "cusum": "CUSUM: small shifts",
}
RULE_LABELS = {"limits": "Beyond the limits only", "western-electric": "Western Electric", "nelson": "Nelson's eight"}


def subgroup_option(**prompt: Any) -> Any:
    return option("Subgroup", "The column that names each row's subgroup.", None, **prompt)


def label_option(**prompt: Any) -> Any:
    return option("Point labels", "A column of dates or names for the axis.", None, **prompt)


def limit_option(side: str, **prompt: Any) -> Any:
    hint = f"The {side.lower()} limit of the tolerance, if there is one. A .dfq file supplies its own."
    return option(f"{side} limit", hint, None, **prompt)
