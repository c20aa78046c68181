"""TeX as MathML. Browsers know MathML Core, so some of what latex2mathml writes is mended."""

import re
from functools import cache
from xml.etree.ElementTree import Element, SubElement, tostring

from latex2mathml.converter import convert_to_element
from latex2mathml.symbols_parser import convert_symbol

_SCRIPTED = {"msub", "msup", "msubsup"}
_CLOSING = {*")]}⌉⌋|‖!′…"}
_THIN = "0.17em"


@cache
def mathml(tex: str, display: str) -> str:
    tex = re.sub(r"\\mathrm(?=\{[A-Za-z]+\})", r"\\text", tex)  # or one letter would be italic
    root = convert_to_element(tex.replace("{aligned}", "{split}"), display=display)
    del root.attrib["xmlns"]
    for element in root.iter():
        if element.text:
            if element.text.startswith("\\") and (symbol := convert_symbol(element.text)):
                element.text = f"&#x{symbol};"  # it is left as TeX after \Bigl and the like
            element.text = re.sub(r"&#x(\w+);", lambda code: chr(int(code[1], 16)), element.text)
    for element in list(root.iter()):
        if element.tag == "mrow":
            _space(list(map(_base, element)))
        elif element.tag in _SCRIPTED and "minsize" in element[0].attrib:
            # A large bracket with an exponent sinks, unless it stands in a row of its own.
            row = Element("mrow")
            row.append(element[0])
            SubElement(row, "mi")
            element[0] = row
    return tostring(root, "unicode")


def _base(element: Element) -> Element:
    return _base(element[0]) if element.tag in _SCRIPTED else element


def _space(row: list[Element]) -> None:
    """Space the operators of one row as TeX does."""
    for before, element, after in zip([None, *row], row, [*row[1:], None], strict=False):
        text = element.text or ""
        follows_operand = before is not None and (before.tag != "mo" or before.text in _CLOSING)
        if element.tag in ("mi", "mo") and re.fullmatch(r"(?!mod)[A-Za-z]{2,}", text):  # ln, Pr
            opens = after is None or after.text in ("(", "[")
            element.tag = "mo"
            element.set("lspace", _THIN if follows_operand else "0")
            element.set("rspace", "0" if opens else _THIN)
        elif text in ("⌈", "⌊", "{"):
            element.tag = "mo"
        elif text in ("/", "|", "‖", ".") or (text in ("−", "±") and not follows_operand):
            element.attrib.update(lspace="0", rspace="0")
        if element.tag == "mo" and text in {*"()‖⌈⌊{"} and "minsize" not in element.attrib:
            element.attrib.setdefault("stretchy", "false")
