"""Finding a font for Chinese, Japanese and Korean names."""

import re
from functools import cache

ADVICE = (
    "Some names need a CJK font and none is installed, so they print as boxes. Install Noto Sans CJK (on "
    "Debian or Ubuntu: apt install fonts-noto-cjk), delete the build folder and build again."
)
# Parts of the file names of well-known fonts on Linux, Windows and macOS, best first.
_FILES = (
    "notosanscjk-regular", "notosanscjksc-regular", "notosanssc", "sourcehansans", "msyh.", "simhei",
    "simsun", "pingfang", "hiragino sans gb", "stheiti", "arial unicode", "wqy", "droidsansfallback",
    "notoserifcjk-regular",
)  # fmt: skip


def needs_cjk(text: str) -> bool:
    return re.search("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]", text) is not None


@cache
def cjk_font() -> str | None:
    """The file of an installed CJK font. The system is searched afresh, as matplotlib's cache may be old."""
    from matplotlib.font_manager import findSystemFonts

    installed = sorted(findSystemFonts())
    return next((path for part in _FILES for path in installed if part in path.lower()), None)
