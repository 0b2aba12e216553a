"""From bytes to text, in whatever encoding a program saved it."""

import codecs
import contextlib
import re

import chardet

from services.files.findings import Findings
from services.files.origins import Origin, quote, refusal

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = (
    *(f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 850, 932, 949)),
    *("gb18030", "big5", "mac_roman"),
)
# Only words that are not ASCII say anything about the code page; English headers mislead.
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x80-\xffA-Za-z@\[-`{-~]*")
_SAMPLE_WORDS = 2000
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']((?!utf|unicode|raw)[\w-]+)""", re.I)


def unicode_encoding(content: bytes) -> str | None:
    """The encoding that the first bytes give away, by a mark or by the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2].count(0), content[1:200:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(content[:200]) // 8):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(file: str, content: bytes, findings: Findings) -> str:
    marked = unicode_encoding(content)
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            damage = f"the text is damaged at byte {error.start:,}; save the file again as UTF-8"
            raise refusal(file, damage) from None
    if declared := _XML_DECLARATION.match(content):
        with contextlib.suppress(LookupError, UnicodeError):
            return content.decode(declared[1].decode())
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(content)))[:_SAMPLE_WORDS]
    guess = chardet.detect(b" ".join(words), include_encodings=_CODE_PAGES)["encoding"] or "cp1252"
    try:
        text = content.decode(guess)
    except UnicodeDecodeError:
        raise refusal(file, "the text is in no known encoding; save the file as UTF-8") from None
    sample = quote(max(words[:20], key=len).decode(guess, "replace"))
    findings.warn(
        "encoding_guessed",
        f"the file is not Unicode and was read as {guess}. "
        f"If {sample} is misspelled, save it as UTF-8.",
        Origin(file),
    )
    return text
