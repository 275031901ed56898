"""The cascade of a page's style sheets, as far as it decides what a person sees on a desktop screen."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import cssselect2
import tinycss2
from lxml import etree
from tinycss2.color3 import parse_color

from tablegen.read.formats.runs import BLACK, WHITE, Colour, Kind, is_faint

Element = etree._Element
Declaration = tuple[str, str, bool]  # property, value, and whether it is important

_SCREEN_PIXELS = 1280
# Pixels by which a text is moved out of sight.
_FAR_OFF = 500
_SMALLEST_PRINT, _WORD_SPACE = 3, 4
_PIXELS = {
    "": 1,
    "px": 1,
    "pt": 4 / 3,
    "em": 16,
    "rem": 16,
    "ex": 8,
    "%": 0.16,
    "mm": 3.78,
    "cm": 37.8,
    "in": 96,
}
_SPACING = re.compile(r"(margin|padding)(-left|-right|-inline)?")
_READ = re.compile(
    r"--.*|display|visibility|opacity|border-(top|bottom)"
    r"|(-webkit-text-fill-)?color|background(-color|-image)?|content|float"
    r"|font(-size|-variant(-position)?|-feature-settings)?|text-(decoration(-line)?|indent)|vertical-align"
    r"|position|top|bottom|left|transform|clip(-path)?|overflow(-y)?|(max-)?height|width|unicode-bidi|order"
    r"|flex-(direction|flow)|grid-(template-columns|auto-flow|area|(row|column)(-start|-end)?)|"
    + _SPACING.pattern
)
_INLINE = """a abbr b bdi big cite code data em font i img input ins kbd label mark nobr output q samp select
    small span strong time tt u var wbr"""
_UNSEEN = "script style template noscript annotation annotation-xml desc datalist rp"
_TAGS = {
    **{tag: {"display": "inline"} for tag in _INLINE.split()},
    **{tag: {"display": "none"} for tag in _UNSEEN.split()},
    **{tag: {"display": "inline", "text-decoration": "line-through"} for tag in ("s", "del", "strike")},
    "sup": {"display": "inline", "vertical-align": "super"},
    "sub": {"display": "inline", "vertical-align": "sub"},
    "bdo": {"display": "inline", "unicode-bidi": "bidi-override"},
}
_ATTRIBUTES = {
    "color": "color",
    "text": "color",
    "bgcolor": "background",
    "width": "width",
    "height": "height",
}
_SHORTHANDS = {
    "background-color": "background",
    "text-decoration-line": "text-decoration",
    "-webkit-text-fill-color": "color",
    "overflow-y": "overflow",
    "flex-flow": "flex-direction",
}
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,([^()]*(?:\([^()]*\))?))?\)")
_URL = re.compile(r"""url\(\s*["']?([^"')]+)""", re.IGNORECASE)
_ON_DEMAND = re.compile(r":(?:checked|target|hover|focus)")


@dataclass(frozen=True, eq=False)
class Style:
    """An element's own properties, and what it shows with those that it inherits."""

    own: Mapping[str, str] = field(default_factory=dict)
    variables: Mapping[str, str] = field(default_factory=dict)
    ink: Colour | None = BLACK  # None if it is transparent
    paper: Colour | None = WHITE  # None if it is a picture, or a colour that is not understood
    unseen: bool = False  # by its visibility or its size, which an element inside may set again
    tiny: bool = False
    lasting: Kind = "plain"  # struck out, raised or made invisible, with all that is inside
    removed: bool = False
    inline: bool = False  # it goes on in the line
    boxed: bool = False  # it stands apart from its neighbours there

    def __getitem__(self, name: str) -> str:
        return self.own.get(name, "").lower()

    @cached_property
    def picture(self) -> str:
        """The address of its background picture, if it has one."""
        found = _URL.search(self.own.get("background-image") or self.own.get("background", ""))
        return found[1] if found else ""

    @cached_property
    def kind(self) -> Kind:
        faint = self.ink is None or (self.paper is not None and is_faint(self.ink, self.paper))
        return "invisible" if faint or self.unseen or self.tiny else self.lasting


class Cascade:
    """`fetch` gives the text of a linked style sheet, or nothing."""

    def __init__(self, fetch: Callable[[str], str]) -> None:
        self.fetch = fetch
        self.matcher = cssselect2.Matcher()
        self.shows_on_demand = False  # a click or the pointer may bring out what is hidden
        self.known: dict[Any, Style] = {}

    def add_sheets(self, root: Element) -> None:
        for element in root.iter("style", "link"):
            if not _on_screen(element.get("media", "")) or list(
                element.iterancestors("template", "noscript")
            ):
                continue
            if element.tag == "style":
                self._add(element.text or "")
            elif element.get("rel", "").lower().split() == ["stylesheet"]:
                self._add(self.fetch(element.get("href", "")))

    def styles(self, root: Element) -> dict[tuple[Element, str | None], Style]:
        """That of each element, and of its `before` and `after` where it has them."""
        found: dict[tuple[Element, str | None], Style] = {}
        for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
            element = wrapper.etree_element
            matches = self.matcher.match(wrapper) if self.matcher.order else []
            matches.sort(key=lambda match: match[3][0])
            for pseudo in (None, *{match[2] for match in matches} & {"before", "after"}):
                parent = found.get((element if pseudo else element.getparent(), None), _PAGE)
                rules = tuple(match[3][1] for match in matches if match[2] == pseudo)
                preset = () if pseudo else _preset(element)
                key = (
                    parent,
                    "span" if pseudo else element.tag,
                    preset,
                    rules,
                    "" if pseudo else element.get("style"),
                )
                if key not in self.known:
                    self.known[key] = _computed(*key)
                found[element, pseudo] = self.known[key]
        return found

    def _add(self, sheet: Any, layer: int = 1, parent: str = "") -> None:
        """Rules in a layer yield to those in none."""
        nodes = tinycss2.parse_blocks_contents(sheet) if parent else tinycss2.parse_stylesheet(sheet)
        if declared := _declarations(nodes):
            self.shows_on_demand |= bool(_ON_DEMAND.search(parent)) and any(
                d[0] == "display" for d in declared
            )
            for selector in _selectors(parent):
                self.matcher.add_selector(selector, (layer, declared))
        for node in nodes:
            prelude = tinycss2.serialize(getattr(node, "prelude", [])).strip()
            if node.type == "qualified-rule":
                nested = prelude if "&" in prelude else f"& {prelude}"
                self._add(node.content, layer, nested.replace("&", f":is({parent})") if parent else prelude)
            elif node.type != "at-rule":
                continue
            elif (name := node.lower_at_keyword) == "import":
                link = re.match(r"""(?:url\(\s*)?["']?([^"')]*)["']?\)?(.*)""", prelude, re.DOTALL)
                self._add(self.fetch(link[1]) if link and _on_screen(link[2]) else "", layer)
            elif node.content and (
                _on_screen(prelude)
                if name == "media"
                else name in ("layer", "supports") and prelude[:4] != "not "
            ):
                self._add(node.content, 0 if name == "layer" else layer, parent)


_PAGE = Style()


def pixels(length: str) -> float | None:
    found = re.match(r"\s*([-+]?[0-9]*\.?[0-9]+)([a-z%]*)", length)
    return float(found[1]) * _PIXELS.get(found[2], 16) if found else None


def _selectors(text: str) -> list[Any]:
    try:
        return list(cssselect2.compile_selector_list(text))
    except (cssselect2.SelectorError, NotImplementedError, SyntaxError):
        return []  # as in a browser


def _declarations(nodes: list[Any]) -> tuple[Declaration, ...]:
    return tuple(
        (
            _SHORTHANDS.get(node.lower_name, node.lower_name),
            tinycss2.serialize(node.value).strip(),
            node.important,
        )
        for node in nodes
        if node.type == "declaration" and _READ.fullmatch(node.lower_name)
    )


def _on_screen(media: str) -> bool:
    def holds(query: str) -> bool:
        widths = re.findall(r"(max-|min-)?(?:device-)?width *([:<>])=? *([^)]+)", query)
        fits = all(
            ((pixels(size) or 0) >= _SCREEN_PIXELS) == (end == "max-" or sign == "<")
            for end, sign, size in widths
        )
        is_other = re.search(r"print|speech|dark|portrait|forced-colors|coarse", query)
        return (fits and not is_other) != query.strip().startswith("not ")

    return any(map(holds, media.lower().split(",")))


def _preset(element: Element) -> tuple[Declaration, ...]:
    """What an element's attributes set, unless a style sheet says otherwise."""
    preset = [
        (_ATTRIBUTES[str(name)], str(value), False) for name, value in element.items() if name in _ATTRIBUTES
    ]
    if element.get("hidden") is not None or (element.tag == "dialog" and element.get("open") is None):
        preset.append(("display", "none", False))
    if element.get("background"):
        preset.append(("background-image", f"url({element.get('background')})", False))
    return tuple(preset)


def _computed(
    parent: Style,
    tag: str,
    preset: tuple[Declaration, ...],
    rules: tuple[tuple[Declaration, ...], ...],
    inline: str | None,
) -> Style:
    declared = [
        *preset,
        *(each for rule in rules for each in rule),
        *_declarations(tinycss2.parse_blocks_contents(inline or "")),
    ]
    is_math = tag.startswith("m") and tag not in ("main", "menu")
    own = {"display": "inline" if is_math or ":" in tag else "block", **_TAGS.get(tag, {})}
    own |= {name: value for name, value, _ in sorted(declared, key=lambda each: each[2])}
    variables = {**parent.variables, **own} if any(name[:2] == "--" for name in own) else parent.variables
    style = Style({name: _resolved(value, variables) for name, value in own.items() if name[:2] != "--"})
    size = pixels(
        style["font-size"] or "".join(re.findall(r"(?<![/\d.])(?:[\d.]+[a-z%]+|0(?=/))", style["font"])[:1])
    )
    is_item = "flex" in parent["display"] or "grid" in parent["display"]
    is_inline = style["display"].startswith(("inline", "contents"))
    spaces = [pixels(part) or 0 for name in own if _SPACING.fullmatch(name) for part in style[name].split()]
    is_spaced = max(spaces, default=0) >= _WORD_SPACE
    is_box = (is_spaced or style["display"] not in ("inline", "contents")) and not _shift(style)
    lasting = [parent.lasting, *_effects(style, tag)]
    return Style(
        style.own,
        variables,
        _ink(style["color"], parent.ink),
        _paper(style, parent.paper),
        style["visibility"] in ("hidden", "collapse") or (parent.unseen and style["visibility"] != "visible"),
        parent.tiny if size is None else size < _SMALLEST_PRINT,
        min(lasting, key=("invisible", "struck", "raised", "lowered", "plain").index),
        parent.removed or _is_removed(style),
        is_inline,
        is_item or is_box or style["float"] in ("left", "right"),
    )


def _resolved(value: str, variables: Mapping[str, str]) -> str:
    for _ in range(3 * ("var(" in value)):  # a variable may name another
        value = _VARIABLE.sub(lambda found: variables.get(found[1].lower(), found[2] or ""), value)[:2000]
    return value.strip()


def _effects(style: Style, tag: str) -> Iterator[Kind]:
    opacity, indent = pixels(style["opacity"]), pixels(style["text-indent"]) or 0
    if (opacity is not None and opacity < 0.1) or indent < -_FAR_OFF or "scale(0)" in style["transform"]:
        yield "invisible"
    if "line-through" in style["text-decoration"]:
        yield "struck"
    # A table's cell aligns its whole content, which raises nothing.
    if tag not in ("td", "th") and style["display"].startswith("inline") and (shift := _shift(style)):
        yield "raised" if shift > 0 else "lowered"


def _shift(style: Style) -> float:
    """Above 0 for raised text, below for lowered text."""
    align, features = style["vertical-align"], style["font-variant-position"] + style["font-variant"]
    is_small = bool(style["font-size"] or style["font"])
    if (
        "super" in align + features
        or "sups" in style["font-feature-settings"]
        or ("top" in align and is_small)
    ):
        return 1
    if "sub" in align + features:
        return -1
    moved = re.search(r"translate(?:y\(|\([^,)]*,)([^)]*)", style["transform"])
    offset = (
        (pixels(style["bottom"]) or 0) - (pixels(style["top"]) or 0) if style["position"] == "relative" else 0
    )
    return (pixels(align) or 0) + offset - ((pixels(moved[1]) or 0) if moved else 0)


def _is_removed(style: Style) -> bool:
    """Not displayed, or kept for screen readers alone."""
    heights = [height for name in ("height", "max-height") if (height := pixels(style[name])) is not None]
    is_clipped = style["overflow"] in ("hidden", "clip") and min(heights, default=2) <= 1
    is_cut = re.match(r"rect\([01]|inset\((?:50|100)%", style["clip"] + style["clip-path"])
    is_far = (
        style["position"] in ("absolute", "fixed")
        and min(pixels(style[n]) or 0 for n in ("left", "top")) < -_FAR_OFF
    )
    return style["display"] == "none" or is_clipped or bool(is_cut) or is_far


def _rgba(value: str) -> Any:
    """Red, green, blue and opacity, or None."""
    value = re.sub(r"(?<=[\d%]) *[ /] *(?=[\d.])", ",", value)  # rgb(0 0 0 / .5)
    value = re.sub(r"^(rgb|hsl)\((?=(?:[^,]*,){3})", r"\1a(", value)
    colour = parse_color(value) or parse_color(f"#{value}")
    return None if isinstance(colour, str) else colour


def _ink(value: str, inherited: Colour | None) -> Colour | None:
    if value in ("", "inherit", "unset", "currentcolor"):
        return inherited
    colour = _rgba(value) or (*BLACK, 1)
    return None if colour[3] < 0.1 else (colour[0], colour[1], colour[2])


def _paper(style: Style, behind: Colour | None) -> Colour | None:
    if re.search(r"url\(|gradient\(", style["background"] + style["background-image"]):
        return None
    if style["background"] in ("", "none", "inherit", "initial", "unset"):
        return behind
    colour = _rgba(style["background"])
    return (
        None
        if colour is None or 0 < colour[3] < 1
        else (colour[0], colour[1], colour[2])
        if colour[3]
        else behind
    )
