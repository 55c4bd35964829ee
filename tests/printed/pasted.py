"""Computing an entry's terms from a formula as if it were pasted into that entry.

Whatever the formula's indexing says, the entry and each one that it cites keep their own indexes.
"""

from oeiswb.entries.indexing import indexing_of

from .text import Printed


class Pasted(Printed):
    def __init__(self, line, library):
        text, indexing = next(
            (line[:at], line[at + 2 :])
            for at in range(len(line))
            if line.startswith(("; n >=", "; triangle", "; irregular", "; square"), at)
        )
        self.library = library
        super().__init__(text, indexing, library)

    def entry(self, name, library):
        terms, shape = library.sequence(name), indexing_of(library, name).shape
        as_printed = super().entry(name, library)

        def term(n, k=None):
            if k is None or shape is None:
                return as_printed(n, k)
            position = shape.position(n, k)
            return terms(position) if position else as_printed(n, k)

        return term

    def terms_of(self, number, length):
        """Return a(n) from the entry's offset, or else T(n,k) in the entry's own cells."""
        function, positions = self.functions[self.name], range(1, length + 1)
        if self.name == "S":  # it says that it is not the entry's table
            return self.terms(length)
        if "k" not in self.extent:
            offset = self.library.entry(number).offset
            return [function(offset + position - 1) for position in positions]
        shape = indexing_of(self.library, number).shape
        return [function(*shape.cell(position)) for position in positions]
