"""From bytes to text, in whatever encoding a program saved it."""

import codecs
import contextlib
import re

import chardet

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, quote, refusal

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp850", "mac_roman")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030", "big5")
# Only words that are not ASCII say anything about the code page; English headers mislead.
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x80-\xffA-Za-z@\[-`{-~]*")
# These say nothing of the alphabet: a lone sign, as in Primavera's list of currencies, or m².
_SIGN = re.compile(rb"[\x80\x85\x91-\x97\x99\xa0-\xbf\xd7]|(?:[cdkm]?m|ft|in|yd)[\xb2\xb3]", re.I)
_SAMPLE_WORDS = 2000
_SAMPLE_BYTES = 2**22
_WESTERN = "Windows-1252"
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


def decode(file: str, content: bytes, findings: ImportFindings) -> str:
    """The file's text. A legacy code page is guessed, with a warning."""
    marked = unicode_encoding(content)
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            damage = f"the text is damaged at byte {error.start:,}; save the file again as UTF-8"
            raise refusal(file, damage) from None
        line = content.count(b"\n", 0, error.start) + 1
    if _is_mostly_utf8(content):
        mixed = f"the file is UTF-8 but for a stray character in line {line:,}; retype that"
        raise refusal(file, mixed)
    if declared := _XML_DECLARATION.match(content):
        with contextlib.suppress(LookupError, UnicodeError):
            return content.decode(declared[1].decode())
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(content)))[:_SAMPLE_WORDS]
    telling = b" ".join(word for word in words if not _SIGN.fullmatch(word))
    guesses = _code_pages(telling) if telling else [_WESTERN, *_LATIN_PAGES]
    if any(word.endswith(b"m\xb2") and _SIGN.fullmatch(word) for word in words):
        guesses.sort(key=lambda page: b"\xb2".decode(page, "replace") != "²")
    for guess in guesses:
        with contextlib.suppress(UnicodeDecodeError):
            text = content.decode(guess)
            break
    else:
        raise refusal(file, "the text is in no known encoding; save the file as UTF-8")
    sample = quote(max(words[:20], key=len).decode(guess, "replace"))
    findings.warn(
        "encoding_guessed",
        f"the file is not Unicode and was read as {guess}. "
        f"If {sample} is misspelled, save it as UTF-8.",
        Origin(file),
    )
    return text


def _is_mostly_utf8(content: bytes) -> bool:
    """Text in a code page is valid UTF-8 only here and there, by chance."""
    text = content[:_SAMPLE_BYTES].decode(errors="replace")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") < foreign


def _code_pages(sample: bytes) -> list[str]:
    """Likeliest first. A few words fit several about equally; then the most common one leads."""
    is_latin = sum(byte < 0x80 for byte in sample.replace(b" ", b"")) > 0.6 * len(sample)
    pages = _LATIN_PAGES if is_latin else _LATIN_PAGES + _OTHER_PAGES
    guesses = chardet.detect_all(sample, ignore_threshold=True, include_encodings=pages)
    scores = {guess["encoding"] or _WESTERN: guess["confidence"] for guess in guesses}
    best = next(iter(scores))
    reads_alike = sample.decode(best, "replace") == sample.decode(_WESTERN, "replace")
    is_close = scores.get(_WESTERN, 0) > 0.7 * scores[best]
    return [_WESTERN, *scores] if reads_alike or is_close else [*scores, _WESTERN]
