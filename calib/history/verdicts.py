"""As-found results, as people write them."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from calib.history.labels import encode
from qcore import InputError
from qcore.checks import Floats, floats, refuse_first, same_length
from qcore.words import quoted

_PASSES = """
pass, passed, passes, p, ok, okay, good, fit, accept, accepted, acceptable, approved, conform, conforms, conforming,
compliant, satisfactory, sat, in, it, in tol, in tolerance, within tolerance, within tol, in spec, within spec,
in specification, within specification, within limits, in limits, in cal, found in tolerance, as found in tolerance, go,
годен, годна, годно, годный, пригоден, пригодна, пригодно, соответствует, в допуске, в норме, норма, исправен, ок,
придатний, відповідає, io, in ordnung, bestanden, gut, konform, in toleranz, innerhalb der toleranz, einsatzfähig,
conforme, bon, accepté, dans la tolérance, apto, aprobado, aceptado, cumple, pasa, dentro de tolerancia, aprovado,
idoneo, superato, in tolleranza, goed, goedgekeurd, zgodny, sprawny, vyhovuje, godkänd, godkendt, godkjent, uygun,
geçti, 合格, 適合, 합격, ✓, ✔, ✅
"""
_FAILS = """
fail, failed, fails, failure, f, nok, not ok, ko, ng, bad, unfit, reject, rejected, unacceptable, not acceptable,
not passed, nonconform, nonconforming, not conforming, noncompliant, not compliant, unsatisfactory, unsat, out, oot,
oos, out of tol, out of tolerance, outside tolerance, not in tolerance, out of spec, out of specification,
out of limits, outside limits, out of cal, found out of tolerance, as found out of tolerance, no go, defective,
брак, не годен, не годна, не годно, негодный, непригоден, непригодна, непригодно, не соответствует, вне допуска,
забракован, неисправен, не ок, непридатний, не відповідає, nio, nicht in ordnung, nicht bestanden, nicht ok,
schlecht, nicht konform, außer toleranz, außerhalb der toleranz, nicht einsatzfähig, non conforme, mauvais, refusé,
hors tolérance, no conforme, no apto, rechazado, no cumple, falla, fuera de tolerancia, reprovado, não conforme,
non idoneo, non superato, fuori tolleranza, afgekeurd, niezgodny, niesprawny, nevyhovuje, underkänd, uygun değil,
kaldı, 不合格, 不適合, 불합격, ✗, ✘, ❌
"""
_YES = "yes, y, true, 1, 1.0, да, так, истина, ja, j, wahr, oui, vrai, si, sim, verdadero, tak, 是"
_NO = "no, n, false, 0, 0.0, нет, ні, ложь, nein, falsch, nee, non, faux, não, falso, nie, 否"
_ADJUSTED = "adjusted, adj, x, repaired, justiert, ajusté, ajustado, отрегулирован, юстирован, ✓, ✔"
_UNADJUSTED = "not adjusted, unadjusted, none, -, –, —, nicht justiert"


def failed_by_word(
    results: ArrayLike, *, heading: str = "", pass_word: Collection[str] = (), fail_word: Collection[str] = ()
) -> Floats:
    """1 for each fail, 0 for each pass and NaN for a blank. An unknown word is refused, never counted as a fail.

    Yes and no, or 1 and 0, are read only under a `heading` that says which is which, such as "Failed" or
    "In tolerance?". `pass_word` and `fail_word` add a laboratory's own words.

    >>> failed_by_word(["OK", "n.i.O.", "годен", "Out of tolerance"]).tolist()
    [0.0, 1.0, 0.0, 1.0]
    """
    meanings = _verdicts()
    if (yes_means := meanings.get(_key(heading))) is not None:
        meanings = _meanings(_YES, yes_means) | _meanings(_NO, 1 - yes_means) | meanings
    if both := [word for word in pass_word if _key(word) in map(_key, fail_word)]:
        raise InputError(f"{quoted(both[0])} cannot be both a `pass_word` and a `fail_word`.")
    own = {_key(word): 0.0 for word in pass_word} | {_key(word): 1.0 for word in fail_word}
    remedy = "could be a pass or a fail. Write pass or fail, or say what it means with `pass_word` or `fail_word`."
    return _translate(results, meanings | own, f"The result {{}} {remedy}")


def says_pass_or_fail(heading: str) -> bool:
    return _key(heading) in _verdicts()


def failed_by_error(errors: ArrayLike, tolerance: ArrayLike) -> Floats:
    """1 where the as-found error is larger in size than the tolerance, 0 where it is not, NaN where it is blank."""
    found = floats("error", errors, missing=True)
    limits = floats("tolerance", np.atleast_1d(tolerance), missing=True)
    if np.ndim(tolerance) == 0 and not limits[0] > 0:
        raise InputError(f"`tolerance` must be above 0; got {limits[0]:g}.")
    if np.ndim(tolerance):
        same_length(error=found, tolerance=limits)
        refuse_first(~np.isnan(found) & np.isnan(limits), limits, "This error has no tolerance beside it.")
        refuse_first(limits <= 0, limits, "A tolerance must be above 0; got {}.")
    # An error computed as a difference can exceed an equal tolerance in its last bit.
    return np.where(np.isnan(found), np.nan, np.abs(found) / (1 + 1e-12) > limits)


def adjusted_by_word(words: ArrayLike) -> np.ndarray:
    """Whether each record says that the instrument was adjusted. A blank says no."""
    meanings = _meanings(f"{_YES}, {_ADJUSTED}", 1.0) | _meanings(f"{_NO}, {_UNADJUSTED}", 0.0)
    return _translate(words, meanings, "{} does not say whether the instrument was adjusted. Write yes or no.") == 1


def _translate(words: ArrayLike, meanings: Mapping[str, float], unknown: str) -> Floats:
    codes, distinct = encode(words)
    for code, word in enumerate(distinct):
        if _key(word) not in meanings:
            raise InputError(unknown.replace("{}", quoted(word)), index=int(np.argmax(codes == code)))
    return np.array([*(meanings[_key(word)] for word in distinct), np.nan])[codes]


def _verdicts() -> dict[str, float]:
    return _meanings(_PASSES, 0.0) | _meanings(_FAILS, 1.0)


@cache
def _meanings(words: str, meaning: float) -> dict[str, float]:
    return {_key(word): meaning for word in words.split(",")}


def _key(word: str) -> str:
    """Without case, accents, spaces or the punctuation inside a word. Signs and digits keep theirs: -1 is not 1."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", word.casefold()) if unicodedata.category(c) != "Mn").strip()
    return re.sub(r"[\s._/?-]", "", bare) if any(c.isalpha() for c in bare) else bare
