"""Undoing up to two transforms on the target, and looking up what is left in the whole cache."""

from collections.abc import Iterator, Sequence

from oeiswb.cache.heads import residue_rows
from oeiswb.core.catalogue import CATALOGUE
from oeiswb.search.chains.steps import Chain, ChainKind, Step, scaled, steps
from oeiswb.search.evidence.prices.series import LISTED_TERM_BITS
from oeiswb.search.evidence.surprise import is_degenerate, is_sparse
from oeiswb.search.sources import WINDOWS, SourceIndex, normalised_keys
from oeiswb.search.target import Target

_TERMS = 14
(_FEWEST,) = WINDOWS["affine"]
_MOST_LOOKED_UP = 60
_MOST_BITS = 1500  # undoing a transform can make terms a dozen times longer


def _undone(
    chain: tuple[Step, ...], terms: list[int]
) -> Iterator[tuple[tuple[Step, ...], list[int]]]:
    """Yield each chain that is one step longer at its inner end, with what it would start from."""
    term = [0, *terms].__getitem__
    for step in steps() if max(map(abs, terms[:_TERMS])).bit_length() <= _MOST_BITS else ():
        inverse = CATALOGUE[step.name].inverse
        if inverse and not (chain and step.undoes(chain[0])):
            source = Step(inverse).run(term, _TERMS)
            if len(source) >= min(len(terms), 8) and not (
                is_degenerate(source) or is_sparse(source)
            ):
                yield (step, *chain), source
    if len(terms) >= 2 * _FEWEST - 1 and not any(terms[1::2]):
        yield (Step("aerate"), *chain), terms[::2]


def _chains(source_index: SourceIndex, terms: Sequence[int]) -> Iterator[Chain]:
    """Propose chains whose source is cached, up to c*x + d."""
    options: list[tuple[float, int, tuple[Step, ...], list[int]]] = []
    for skipped in (0, 1):
        wanted = list(terms[skipped : skipped + 2 * _TERMS])
        once = list(_undone((), wanted)) if len(wanted) >= _FEWEST else []
        twice = [longer for chain, source in once for longer in _undone(chain, source)]
        for chain, source in [((), wanted), *once, *twice]:
            if len(source) >= _FEWEST and (not chain or source[:_TERMS] != wanted[:_TERMS]):
                cost = sum(step.cost for step in chain) + LISTED_TERM_BITS * skipped
                options.append((cost, skipped, chain, source))
    options.sort(key=lambda option: option[0])
    heads = residue_rows((source for *_, source in options), _FEWEST + 1).T
    # A final + d often changes only the source's first term, so each is also tried without it.
    hopeful = []
    for start in (0, 1):
        keys = normalised_keys(list(heads[start : start + _FEWEST]), "affine")
        hopeful += [
            (k, start) for k in source_index.index("affine", _FEWEST).present(keys).tolist()
        ]
    solved = set()
    for k, start in sorted(hopeful)[:_MOST_LOOKED_UP]:
        cost, skipped, chain, source = options[k]
        if k in solved:
            continue
        for found in source_index.find(dict(list(enumerate(source, 1))[start:]), "affine", most=3):
            solved.add(k)
            for recipe in dict.fromkeys(
                [found.recipe, scaled(found.recipe, found.scale, found.shift)]
            ):
                for step in chain:
                    recipe = step.applied(recipe)
                yield Chain(cost + found.cost, recipe, skipped)


class UndoneChains(ChainKind):
    """a = c*S(T(b)) + d for any cached entry b, where the transforms S and T have inverses."""

    name = "undone chain"
    words = "up to two invertible transforms of any entry"
    effort = 60.0
    least_cost = 14.0
    last_resort = True
    examples = ("A007443", "A030009")
    misses = {"A000796": "the digits of pi are no transform of an entry"}

    def chains(self, target: Target) -> Iterator[Chain]:
        return _chains(self.context.source_index, target.terms)
