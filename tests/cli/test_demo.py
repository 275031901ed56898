import json
from urllib.parse import unquote

import lxml.html

from tablegen.catalog.loader import shipped_ids


def test_the_demo_links_every_product_and_report(run, tmp_path):
    status, out, _ = run("demo", "--out", tmp_path / "a folder", "--lang", "de")
    index = tmp_path / "a folder/index.html"
    assert status == 0
    assert str(index) in out
    links = set(map(unquote, lxml.html.parse(index).xpath("//a/@href")))
    assert all((index.parent / link).stat().st_size for link in links)
    datasheets = {f"datasheets/{name}.{kind}" for name in shipped_ids() for kind in ("pdf", "xlsx", "html")}
    assert links >= {*datasheets, "reports/s65.report.html", "reports/misprinted.annotated.pdf"}

    _, out, _ = run("verify", index.parent / "reports/misprinted.pdf", "--json")
    findings = json.loads(out)["documents"][0]["findings"]
    planted = {each["rule"]: len(each["cells"]) for each in findings if each["severity"] == "error"}
    assert planted == {"shifted-run": 4, "swapped-neighbours": 2, "mismatch": 1}
