"""The markdown and TeX of a proof page, as text for a terminal."""

import re
import textwrap
import unicodedata
from collections import deque

_PAIRS = """
    le:≤ leq:≤ ge:≥ geq:≥ ne:≠ neq:≠ approx:≈ sim:~ equiv:≡ ll:≪ gg:≫ in:∈ notin:∉ subset:⊂
    subseteq:⊆ supseteq:⊇ cup:∪ cap:∩ setminus:∖ emptyset:∅ varnothing:∅ to:→ mapsto:↦ iff:⇔
    implies:⇒ Rightarrow:⇒ land:∧ wedge:∧ lor:∨ vee:∨ neg:¬ lnot:¬ oplus:⊕ pm:± times:× cdot:·
    circ:∘ dots:… ldots:… cdots:… infty:∞ ell:ℓ sum:Σ prod:Π int:∫ bigcup:⋃ bigcap:⋂ partial:∂
    lceil:⌈ rceil:⌉ lfloor:⌊ rfloor:⌋ lbrace:{ rbrace:} langle:⟨ rangle:⟩ lVert:‖ rVert:‖ |:‖
    lvert:| rvert:| vert:| mid:| nmid:∤ lt:< gt:> bmod:mod lambda:λ Lambda:Λ prime:′ ast:*
"""
_SYMBOLS = {
    **dict(pair.split(":") for pair in _PAIRS.split()),
    **dict.fromkeys([",", ";", ":", " "], " "),
    **{"quad": "\t", "qquad": "\t", "\\": "\n", "!": ""},
}
_SIZES = re.compile(r"left|right|middle|[bB]igg?[lrm]?|(no)?limits|(display|text)style")
_FONTS = re.compile(r"math[a-z]+|text[a-z]*|operatorname|boldsymbol")
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_SCRIPTS = {
    "^": str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"),
    "_": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}
_NO_BREAK = "\u00a0"
_OPEN, _CLOSE = "⟦⟧"  # around a fraction, until it is known whether it needs brackets


def heading(title: str, rule: str) -> str:
    return f"{title}\n{rule * len(title)}"


def plain_markdown(page: str, width: int) -> str:
    blocks = []
    for index, part in enumerate(re.split(r"^```(.*?)^```$", page, flags=re.MULTILINE | re.DOTALL)):
        if index % 2:
            language, _, body = part.partition("\n")
            text = plain_tex(body) if language == "math" else body.rstrip()
            blocks.append(textwrap.indent(text, "    "))
        else:
            blocks += [_block(text, width) for text in part.split("\n\n") if text.strip()]
    return "\n\n".join(blocks)


def _block(text: str, width: int) -> str:
    def fill(words: str, first: str = "", rest: str = "") -> str:
        wrapper = textwrap.TextWrapper(
            width, first, rest, break_long_words=False, break_on_hyphens=False
        )
        return wrapper.fill(_inline(" ".join(words.split()))).replace(_NO_BREAK, " ")

    text = text.strip("\n")
    if text.startswith("#"):
        return heading(fill(text.lstrip("#").replace("`", "")), "-")
    if text.startswith("|"):  # a row as a short list, since a table is wider than a terminal
        names, _, *rows = (re.split(r"(?<!\\)\|", line)[1:-1] for line in text.splitlines())
        return "\n".join(
            fill(f"{name.strip()}: {cell}".lstrip(": "), "    " if column else "", " " * 8)
            for row in rows
            for column, (name, cell) in enumerate(zip(names, row, strict=False))
            if cell.strip()
        )
    lead, *items = re.split(r"^( *(?:\d+\.|-) )", text, flags=re.MULTILINE)
    if lead.strip() and not lead.rstrip().endswith(":"):  # a line that only looks like an item
        return fill(text)
    pairs = zip(items[::2], items[1::2], strict=True)
    lines = [fill(lead), *(fill(item, mark, " " * len(mark)) for mark, item in pairs)]
    return "\n".join(filter(None, lines))


def _inline(text: str) -> str:
    def replace(found: re.Match[str]) -> str:
        if found["tex"]:
            formula = plain_tex(found["tex"])
            return formula.replace(" ", _NO_BREAK) if len(formula) < 30 else formula
        return found["code"] or _inline(found["link"] or found["bold"] or found["italic"])

    return re.sub(
        r"(?P<code>`[^`]+`)|\$(?P<tex>[^$]+)\$|\[(?P<link>[^\]$]+)\]\([^)\s]+\)"
        r"|\*\*(?P<bold>.+?)\*\*|\*(?P<italic>\w[^*$]*)\*",
        replace,
        text,
    )


def plain_tex(tex: str) -> str:
    tokens = deque(re.findall(r"\\[a-zA-Z]+|\\.|.", " ".join(tex.split())))
    text = re.sub(r"(?<=[(\[{⌈⌊‖]) +(?=[^-+=≤≥<>/])| +(?=[)\]}⌉⌋,.]|‖[₀-₉_²])", "", _group(tokens))
    # A fraction stands bare only as a whole term: 1/q Σ would read as 1/(q Σ).
    term = rf"(^|[-+=≤≥<>≈≠(\[{{⌈⌊,\t\n])( *){_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}"
    text = re.sub(rf"{term}(?= *(?:$|[-+=≤≥<>≈≠)\]}}⌉⌋,.\t\n]))", r"\1\2\3", text)
    text = text.replace(_OPEN, "(").replace(_CLOSE, ")")
    lines = (re.sub(r" *\t *", "    ", re.sub(r" +", " ", line)) for line in text.split("\n"))
    return "\n".join(line.strip() for line in lines if line.strip())


def _group(tokens: deque[str]) -> str:
    text = ""
    while tokens and tokens[0] != "}":
        word = _next(tokens)
        text += f" {word}" if word[:2].isalpha() and word[1:] and text[-1:].isalpha() else word
    return text


def _argument(tokens: deque[str]) -> str:
    while tokens and tokens[0] == " ":
        tokens.popleft()
    return _next(tokens) if tokens else ""


def _whole(text: str) -> str:
    """In brackets, unless it is one symbol, one number or in brackets already."""
    text = text.strip()
    single = r"[\d.]+|.[²³₀-₉!]*|C?\([^()]*\)|(E|Pr|Var)\[[^\[\]]*\]"
    return text if re.fullmatch(single, text) else f"({text})"


def _next(tokens: deque[str]) -> str:
    token = tokens.popleft()
    if token == "{":
        text = _group(tokens)
        if tokens:
            tokens.popleft()
        return text
    if token in _SCRIPTS:
        script = _argument(tokens).strip()
        if script.isdecimal():
            return script.translate(_SCRIPTS[token])
        gap = " " if tokens and (tokens[0].isalnum() or tokens[0].startswith("\\")) else ""
        return token + _whole(script) + gap
    if token.startswith("\\"):
        return _command(token[1:], tokens)
    return " " if token in "&~" else token


def _command(name: str, tokens: deque[str]) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name in ("frac", "tfrac", "dfrac"):
        fraction = f"{_whole(_argument(tokens))}/{_whole(_argument(tokens))}"
        return f"{_OPEN}{fraction}{_CLOSE}"
    if name in ("binom", "tbinom", "dbinom"):
        return f"C({_argument(tokens)}, {_argument(tokens)})"
    if name == "sqrt":
        return f"√{_whole(_argument(tokens))}"
    if name == "pmod":
        return f"(mod {_argument(tokens)})"
    if name == "not":
        return unicodedata.normalize("NFC", _argument(tokens) + "\u0338")
    if name in _ACCENTS:
        return _argument(tokens) + _ACCENTS[name]
    if name in ("begin", "end"):
        _argument(tokens)
        return "\n"
    if _FONTS.fullmatch(name):
        return _argument(tokens)
    if _SIZES.fullmatch(name):
        return ""
    case = "CAPITAL" if name[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.removeprefix('var')}")
    except KeyError:  # log, max and Pr are their own names
        return name
