"""Reading LaTeX as a typesetter and then a mathematician would, into the plain notation."""

import re

TOKEN = re.compile(r"\\(?:left|right)(?:\\[a-z]+|.)|\\(?:begin|end)\{cases\}|\\[A-Za-z]+|\\.|.")
MEANINGS = {
    r"\left(": "(",
    r"\right)": ")",
    r"\left[": "[",
    r"\left\lfloor": "floor(",
    r"\right\rfloor": ")",
    r"\left\lceil": "ceiling(",
    r"\right\rceil": ")",
    r"\left|": "abs(",
    r"\right|": ")",
    r"\cdot": "*",
    r"\le": "<=",
    r"\ge": ">=",
    r"\ne": "!=",
    r"\mid": "|",
    r"\parallel": "||",
    r"\ldots": "..",
    r"\varphi": "phi",
    r"\backslash": "\\",
    r"\sim": "~",
    r"\wedge": "",
    **{f"\\{name}": name for name in ("mu", "sigma", "tau", "pi", "gamma", "zeta")},
    **{f"\\{name}": name for name in ("omega", "Omega", "Gamma")},
    **{f"\\{character}": character for character in "_%&#${}"},
}


class Translator:
    def __init__(self, latex):
        self.tokens = TOKEN.findall(latex)[::-1]

    def next_is(self, *tokens):
        return next((t for t in reversed(self.tokens) if t != " "), "") in tokens

    def until(self, *ends):
        """Translate up to one of the `ends`, and return the text and which it was."""
        text = ""
        while self.tokens and self.tokens[-1] not in ends:
            token = self.tokens.pop()
            if token == r"\," and re.search(r"\[[xy]\^[^\]]*\]$", text):
                text += " "  # after [x^n] comes its series, not a factor
            elif token != " ":  # mathematics mode ignores spaces
                text += self.piece(token)
        assert self.tokens or not ends, f"{ends} is missing"
        return text, self.tokens.pop() if self.tokens else None

    def group(self):
        assert self.tokens.pop() == "{"
        return self.until("}")[0]

    def script(self, sign):
        return self.tokens.pop() and self.group() if self.tokens[-1:] == [sign] else None

    def prose(self):
        assert self.tokens.pop() == "{"
        text = "".join(iter(self.tokens.pop, "}"))
        assert not re.search(r"[\\{^_%&#$~<>|]", text), f"{text!r} has markup"
        return text

    def cases(self):
        rows, end = [], None
        while end != r"\end{cases}":
            assert not (rows and self.next_is("[", "*")), "this is an argument of the line break"
            value, _ = self.until("&")
            test, end = self.until("\\\\", r"\end{cases}")
            rows.append(f"{test} {value}" if test == "otherwise" else f"{value} {test}")
        return f"({', '.join(rows)})"

    def piece(self, token):
        match token:
            case r"\text" | r"\operatorname":
                return self.prose()
            case r"\frac":
                return f"(({self.group()})/({self.group()}))"
            case r"\binom":
                return f"binomial({self.group()},{self.group()})"
            case r"\sqrt":
                return f"sqrt({self.group()})"
            case r"\sum" | r"\prod":
                below, above = self.script("_"), self.script("^")
                sign = "Sum" if token == r"\sum" else "Product"
                return f"{sign}_{{{below}{f'..{above}' if above else ''}}} "
            case r"\begin{cases}":
                return self.cases()
            case r"\right]":
                index = self.script("_")
                return f"][{index}]" if index else "]"
            case r"\,":
                assert not self.next_is(*"0123456789", r"\frac"), "the factors run together"
                return "*"
            case "^":
                is_iterate = self.tokens[-2] == "["
                power = self.group()
                assert not self.next_is("^"), "a double superscript"
                return f"^{power}" if is_iterate or re.fullmatch(r"\w*", power) else f"^({power})"
            case "_":
                return self.group()
            case "{":
                return self.until("}")[0]
            case "=" | "<" | ">" | r"\le" | r"\ge" if self.tokens[-1:] == [" "]:
                return f" {MEANINGS.get(token, token)} "
            case "," | "+" if self.tokens[-1:] == [" "]:
                return ", " if token == "," else " + "
        assert token not in "}&%#$~", f"a stray {token}"
        return MEANINGS[token] if token.startswith("\\") else token


def as_text(latex):
    r"""Translate. A command that is not known here is an error.

    >>> as_text(r"a\left(n\right) = \sum_{k=0}^{n} \frac{\binom{n}{k}}{2^{k+1}}")
    'a(n) = Sum_{k=0..n} ((binomial(n,k))/(2^(k+1)))'
    """
    return Translator(latex).until()[0]
