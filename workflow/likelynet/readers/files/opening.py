"""What kind of file this is, going by its bytes and never by its name."""

import re

from likelynet.readers.files import labelled, parts, r_objects, unpacking, workbook
from likelynet.readers.files.parts import Network, Sheet
from likelynet.readers.files.text import Text
from likelynet.readers.request import Request

_SIGNS = {
    "zip": rb"PK\x03\x04",
    "workbook": rb"\xd0\xcf\x11\xe0",
    "R": rb"RD[XAB][23]\r?\n|X\n\0{3}[\2\3]|B\n[\2\3]\0{3}|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}",
    "SPSS": rb"\$FL[23]",
    "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01\x00",
}
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "content.xml"}
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.|~\$|Thumbs\.db)|/$")
_NO_DATA = re.compile(
    r"(^|/)(read.?me|licen[cs]e)[^/]*$|\.(pdf|docx?|md|r|rmd|py|do|sps|png|jpe?g|html?)$", re.I
)


def _kind(request: Request) -> str | None:
    start = unpacking.signature(request)
    return next((kind for kind, sign in _SIGNS.items() if re.match(sign, start)), None)


def _member(request: Request, names: list[str]) -> str:
    """`matrix` may go on to name a part of the member, as in data.rda/grooming."""
    steps, rest = str(request.wanted).split("/"), None
    likely = [name for name in names if not _NO_DATA.search(name)] or names
    if request.wanted is not None and not (
        len(names) > 1 and parts.matching(request.wanted, names)
    ):
        cuts = (k for k in range(len(steps), 0, -1) if "/".join(steps[:k]) in names)
        if cut := next(cuts, 0):
            request.wanted, rest = "/".join(steps[:cut]), "/".join(steps[cut:]) or None
        elif len(likely) == 1:
            request.wanted, rest = None, request.wanted
    name = parts.choose(request, dict.fromkeys(names, ""), likely)
    request.wanted = rest
    return name


def _unzipped(request: Request) -> str | None:
    """Go on to a member of the archive, and give its kind."""
    with unpacking.archive(request) as archive:
        if _WORKBOOK_MEMBERS.intersection(archive.namelist()) or any(
            name.startswith("xl/") for name in archive.namelist()
        ):
            return "workbook"
        names = [name for name in archive.namelist() if not _LITTER.search(name)]
        if request.content is not None or not names:
            raise request.error("it is an empty archive, or one within another. Unpack it.")
        name = _member(request, names)
        request.content = request.cached("zip", lambda: unpacking.member(archive, name, request))
    return _unzipped(request) if (kind := _kind(request)) == "zip" else kind


def opened(request: Request) -> Text | Sheet | Network:
    kind = _kind(request)
    kind = _unzipped(request) if kind == "zip" else kind
    if kind == "workbook":
        return workbook.read(request)
    if kind == "R":
        return r_objects.read(request)
    return labelled.read(request, kind) if kind else Text(request)
