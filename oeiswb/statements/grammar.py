"""What the parts of the grammar may ask of the parser of expressions, which in turn calls them."""

from abc import ABC, abstractmethod

from oeiswb.expr.tree import Expr, Node
from oeiswb.statements.tokens import Cursor


class Grammar(Cursor, ABC):
    """A cursor that can read expressions. `defined` has the names of the text's own sequences."""

    defined: set[str]
    variables: set[str]
    in_entry: bool  # the text is a line of an entry, which need not define terms

    @abstractmethod
    def cases(self, first: Expr | None = None) -> Expr: ...

    @abstractmethod
    def expression(self) -> Expr: ...

    @abstractmethod
    def product(self) -> Expr: ...

    @abstractmethod
    def atom(self) -> Expr: ...

    @abstractmethod
    def joined(self, op: str, left: Expr, right: Expr) -> Node: ...

    def closed(self, inner: Expr, bracket: str) -> Expr:
        """Read the bracket that closes what was just read."""
        self.expect(bracket)
        return inner
