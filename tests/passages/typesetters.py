"""PDFs from real typesetters."""

import subprocess
import zipfile
from html import escape

import typst

OFFICE = "http://schemas.openxmlformats.org"


def by_typst(source, path):
    path.write_bytes(typst.compile(source.encode()))
    return path


def by_chromium(page, body, path):
    page.set_content(f'<!doctype html><meta charset="utf-8"><body style="font: 11pt sans-serif">{body}')
    page.pdf(path=path, format="A4", margin=dict.fromkeys(("top", "bottom", "left", "right"), "2cm"))
    return path


def run_of(text, position=""):
    """Text in a Word file; `position` is subscript or superscript."""
    style = f'<w:rPr><w:vertAlign w:val="{position}"/></w:rPr>' if position else ""
    return f'<w:r>{style}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def by_libreoffice(libreoffice, paragraphs, path):
    """A Word file of these paragraphs, printed by LibreOffice."""
    body = "".join(f'<w:p><w:pPr><w:spacing w:after="160"/></w:pPr>{content}</w:p>' for content in paragraphs)
    source = path.with_suffix(".docx")
    with zipfile.ZipFile(source, "w") as package:
        package.writestr(
            "[Content_Types].xml",
            f'<Types xmlns="{OFFICE}/package/2006/content-types">'
            '<Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Override PartName="/word/document.xml" ContentType="application/'
            'vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>',
        )
        package.writestr(
            "_rels/.rels",
            f'<Relationships xmlns="{OFFICE}/package/2006/relationships"><Relationship Id="text" '
            f'Type="{OFFICE}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/>'
            "</Relationships>",
        )
        package.writestr(
            "word/document.xml",
            f'<w:document xmlns:w="{OFFICE}/wordprocessingml/2006/main" '
            f'xmlns:m="{OFFICE}/officeDocument/2006/math"><w:body>{body}</w:body></w:document>',
        )
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "pdf", "--outdir", path.parent, source]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return path
