"""`tablegen products`."""

from tablegen.cli import options
from tablegen.cli.console import show, show_json, show_table
from tablegen.wording import say


def command(
    product: options.OptionalProductArgument = None,
    lang: options.LangOption = "en",
    as_json: options.JsonOption = False,
) -> int:
    """List the products, or show one with its formulas, limits, sources and errata.

    Given a product file of your own, it also reports any mistake in it.

    \b
    Examples:
      tablegen products
      tablegen products s65
      tablegen products my-bearing.toml
    """
    from tablegen.catalog.loader import load_product, shipped_products
    from tablegen.export.products import description, overview, product_json

    products = shipped_products() if product is None else [load_product(product)]
    if as_json:
        show_json({"schema": 1, "products": [product_json(each, lang) for each in products]})
    elif product is None:
        show_table([say("products.columns", lang).split("|"), *(overview(each, lang) for each in products)])
        show(f"\n{say('products.hint', lang)}")
    else:
        for heading, lines in description(products[0], lang):
            show(heading, style="heading")
            show("\n".join(lines) + "\n", indent=2)
    return 0
