"""PDF from a typst template. Text goes in as JSON, so that nothing a user wrote is ever markup."""

import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

import font_source_sans_pro
import typst

from tablegen.errors import InputError
from tablegen.files import shipped


def render_pdf(
    template: str,
    data: Mapping[str, object],
    own_templates: Path | None = None,
    attachments: Mapping[str, bytes] | None = None,
) -> bytes:
    """The same input gives the same bytes. The template reads `json(bytes(sys.inputs.data))`.

    A `.typ` file in `own_templates` takes the place of ours of the same name. `attachments`, such as a
    logo, lie beside the templates under their names.
    """
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for folder in filter(None, (shipped("templates"), own_templates)):
            for source in folder.glob("*.typ"):
                shutil.copyfile(source, root / source.name)
        for name, content in (attachments or {}).items():
            (root / name).write_bytes(content)
        try:
            pdf = typst.compile(
                str(root / template),
                root=scratch,
                font_paths=[str(Path(font_source_sans_pro.__file__).parent / "files")],
                ignore_system_fonts=True,
                sys_inputs={"data": json.dumps(data)},
                timestamp=0,
            )
        except typst.TypstError as error:
            if own_templates is None:
                raise
            raise InputError("markup.bad_template", file=own_templates, cause=str(error)) from error
    assert isinstance(pdf, bytes)
    return pdf
