"""A sweep stores formulas as text. To be typeset, they are stated again from their recipes."""

from oeiswb.audit.results import CheckedLine
from oeiswb.cache.store import Cache
from oeiswb.core.errors import OeiswbError
from oeiswb.discover.results import AUDIT, Candidate, Relation, Suspect
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.search.engine.stating import stated


def statement_of(
    cache: Cache, result: CheckedLine | Relation | Suspect | Candidate
) -> Formula | None:
    """Return a result's formula, unless it is indexed otherwise since an offset changed.

    What the audit found is quoted as the entry has it.
    """
    if isinstance(result, CheckedLine) or result.kind == AUDIT:
        return None
    try:
        formula = stated(cache, result.recipe, getattr(result, "number", None))
    except OeiswbError:
        return None
    return formula if formula.indexing == result.indexing else None
