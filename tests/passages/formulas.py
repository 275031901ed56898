"""Random formulas as trees, and each tree in the notation of passages and of four typesetters.

A tree is a text, or a tuple of a form's name and its parts.
"""

import random
from html import escape

NOTATION = {
    "frac": "(({0})/({1}))",
    "sqrt": "sqrt({0})",
    "sub": "{0}_{{{1}}}",
    "sup": "{0}^{{{1}}}",
    "both": "{0}_{{{1}}}^{{{2}}}",
    "fence": "({0})",
}
TYPST = {
    "frac": "frac({0}, {1})",
    "sqrt": "sqrt({0})",
    "sub": "attach({0}, br: {1})",
    "sup": "attach({0}, tr: {1})",
    "both": "attach({0}, br: {1}, tr: {2})",
    "fence": "lr(({0}))",
}
LATEX = {
    "frac": r"\frac{{{0}}}{{{1}}}",
    "sqrt": r"\sqrt{{{0}}}",
    "sub": "{0}_{{{1}}}",
    "sup": "{0}^{{{1}}}",
    "both": "{0}_{{{1}}}^{{{2}}}",
    "fence": r"\left({0}\right)",
}
MATHML = {
    "frac": "<mfrac>{0}{1}</mfrac>",
    "sqrt": "<msqrt>{0}</msqrt>",
    "sub": "<msub>{0}{1}</msub>",
    "sup": "<msup>{0}{1}</msup>",
    "both": "<msubsup>{0}{1}{2}</msubsup>",
    "fence": "<mrow><mo>(</mo>{0}<mo>)</mo></mrow>",
    "row": "<mrow>{}</mrow>",
}
WORD = {
    "frac": "<m:f><m:num>{0}</m:num><m:den>{1}</m:den></m:f>",
    "sqrt": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{0}</m:e></m:rad>',
    "sub": "<m:sSub><m:e>{0}</m:e><m:sub>{1}</m:sub></m:sSub>",
    "sup": "<m:sSup><m:e>{0}</m:e><m:sup>{1}</m:sup></m:sSup>",
    "both": "<m:sSubSup><m:e>{0}</m:e><m:sub>{1}</m:sub><m:sup>{2}</m:sup></m:sSubSup>",
    "fence": "<m:d><m:e>{0}</m:e></m:d>",
}
LATEX_SIGNS = {"·": r"\cdot", "≤": r"\le", "σ": r"\sigma", "α": r"\alpha", "π": r"\pi"}


def spelt(tree, forms, leaf, space=""):
    if isinstance(tree, str):
        return leaf(tree)
    parts = [spelt(part, forms, leaf, space) for part in tree[1:]]
    return (
        forms.get("row", "{}").format(space.join(parts))
        if tree[0] == "row"
        else forms[tree[0]].format(*parts)
    )


def notation(tree):
    return spelt(tree, NOTATION, str)


def typst(tree):
    return spelt(tree, TYPST, lambda text: text if len(text) == 1 else f'"{text}"', " ")


def latex(tree):
    return spelt(tree, LATEX, lambda text: LATEX_SIGNS.get(text, text.replace(",", "{,}")), " ")


def mathml(tree):
    def leaf(text):
        tag = "mn" if text[0].isdigit() else "mi" if text[0].isalpha() else "mo"
        return f"<{tag}>{escape(text.replace('-', '−'))}</{tag}>"

    return spelt(tree, MATHML, leaf)


def word(tree):
    return spelt(tree, WORD, lambda text: f"<m:r><m:t>{escape(text)}</m:t></m:r>")


def formulas(seed, count, depth=2):
    chance = random.Random(seed)

    def number():
        return chance.choice(["2", "450", "4,03", "0.75", "1,16", "16.2", "12"])

    def factor(depth):
        letter, index = chance.choice("abtSDπ"), chance.choice(["1", "d", "mod", "Rd"])
        plain = [
            letter,
            number(),
            ("sub", letter, index),
            ("sup", letter, number()),
            ("both", letter, index, "2"),
        ]
        if not depth or chance.random() < 0.45:
            return chance.choice(plain)
        first, second = terms(depth - 1), terms(depth - 1)
        built = [("sqrt", first), ("fence", first), ("sup", ("fence", first), number())]
        return chance.choice([*built, *[("frac", first, second)] * 3])

    def terms(depth):
        parts = [factor(depth)]
        for _ in range(chance.choice([0, 1, 1, 2 if depth < 2 else 1])):
            parts += chance.choice("··+-"), factor(depth)
        return ("row", *parts)

    return [
        ("row", ("sub", chance.choice("σα"), "Rd"), "=", terms(depth), "≤", number()) for _ in range(count)
    ]
