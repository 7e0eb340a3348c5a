"""An institute's logo, checked before any work is done."""

from pathlib import Path

from epibook.errors import InputError

MAX_BYTES, MAX_PIXELS = 2_000_000, 4000


def checked(name: str) -> str:
    """The same file, if it is a PNG or a JPEG that both the PDF and the Word file can show."""
    import typst  # Both are slow to import, and most config files name no logo.
    from docx.image.image import Image

    path = Path(name)
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"logo {path} is over {MAX_BYTES // 10**6} MB. Save a smaller picture.")
    unfit = InputError(f"logo {path} is not a whole PNG or JPEG picture. Save it as one of those.")
    try:
        image = Image.from_blob(path.read_bytes())
    except Exception:  # python-docx raises what its parsers happen to.
        raise unfit from None
    if image.content_type not in {"image/png", "image/jpeg"}:
        raise unfit
    if max(image.px_width, image.px_height) > MAX_PIXELS:
        raise InputError(f"logo {path} is over {MAX_PIXELS:,} pixels across. Save a smaller one.")
    source = b"#image(bytes(json(bytes(sys.inputs.logo))), width: 1cm)"
    try:
        given = {"logo": str(list(image.blob))}
        typst.compile(source, sys_inputs=given, ignore_system_fonts=True)
    except typst.TypstError:
        raise unfit from None
    return name
