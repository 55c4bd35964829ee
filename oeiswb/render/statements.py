"""A sweep stores formulas as text. To be typeset, they are stated again from their recipes."""

from oeiswb.cache.store import Cache
from oeiswb.core.errors import OeiswbError
from oeiswb.discover.results import Candidate, Relation, Suspect
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.search.engine.stating import stated


def statement_of(cache: Cache, result: Relation | Suspect | Candidate) -> Formula | None:
    """Return a result's formula, unless it is indexed otherwise since an offset changed."""
    try:
        formula = stated(cache, result.recipe, getattr(result, "number", None))
    except OeiswbError:
        return None
    return formula if formula.indexing == result.indexing else None
