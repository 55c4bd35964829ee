"""A table that is built from other tables, with their own formulas put in their place.

A cached table has about as many terms as the target, so a relation to it predicts next to nothing.
With the source's formula it goes on for ever: A123706 is the matrix inverse of floor(n/k). This
kind only follows up what others have found, so it has no examples of its own.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from oeiswb.recipes.tree import Call, Entry, Recipe, replaced, sources
from oeiswb.search.engine.running import Engine
from oeiswb.search.kind import QUICK, REGISTRY, Lead, Proposal
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.target import Target
from oeiswb.search.views.table_views import TableView

_MOST_RELATIONS = 2


class SourceFormulas(TableKind):
    name = "source formulas"
    words = "such relations, with the formulas of their tables"
    effort = 50.0
    least_cost = 12.0

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            if not view.target.best_like(self.origin()) > 0:
                for verdict in view.target.ranked()[:_MOST_RELATIONS]:
                    if (
                        isinstance(verdict.recipe, Call)
                        and verdict.recipe.definition.category == "table"
                    ):
                        yield Lead(view, self.least_cost, verdict.recipe)

    def _formula(self, number: int) -> Recipe | None:
        target = Target.entry(self.context.source_index, number)
        target.indexing = target.indexing._replace(plain=False)
        kinds = [kind for kind in REGISTRY.values() if kind.group == self.group]
        Engine(self.context, kinds, QUICK).run([target])
        return next((verdict.recipe for verdict in target.ranked()), None)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        recipe = lead.hint
        for number in sources(lead.hint):
            if not (
                formula := self.context.shared((self.name, number), partial(self._formula, number))
            ):
                return
            recipe = replaced(recipe, Entry(number), formula)
        yield self.proposal(lead.view, recipe)
