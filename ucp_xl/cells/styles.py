"""The look that every sheet shares: number formats, text styles and Indian units."""

from dataclasses import dataclass

from ucp_xl.cells.sheet import Style
from ucp_xl.cells.units import CRORE, LAKH

NAVY = "#1F3864"
GREY = "#595959"
PALE = "#EAF0F8"
RED = "#C00000"
PALE_RED = "#FDE9E7"
GREEN = "#2E6B34"
PALE_GREEN = "#C6E0B4"
WHITE = "#FFFFFF"


def indian(decimals: int = 0) -> str:
    """A number format that groups by lakh and crore, whatever the computer's region."""
    tail = "." + "0" * decimals if decimals else ""
    rounds_up = "." + "9" * decimals + "5"
    # Smallest first: LibreOffice drops the minus sign of a number that meets no condition.
    return (
        rf"[<99999{rounds_up}]#,##0{tail};[<9999999{rounds_up}]##\,##\,##0{tail};"
        rf"##\,##\,##\,##0{tail}"
    )


TEXT = Style(align="left")
# For text that follows a column of figures, which would otherwise touch it.
INDENTED = Style(number_format='General;-General;General;"  "@', align="left")
WRAPPED = Style(align="left", wrap=True)
TIME = Style(number_format="dd-mmm-yyyy hh:mm", align="left")
DATE = Style(number_format="dd-mmm-yyyy", align="left")
WHOLE = Style(number_format=indian(), align="right")
TENTHS = Style(number_format=indian(1), align="right")
HUNDREDTHS = Style(number_format=indian(2), align="right")
PERCENT = Style(number_format="0.0%", align="right")
# In a wide grid a dash for zero lets the eye find what is running.
GRID_MW = Style(number_format='#,##0.0;-#,##0.0;"-"', align="right")
FLAG = Style(number_format="0", align="center", colour="#A6A6A6")

TITLE = Style(bold=True, size=16, colour=NAVY, align="left")
CAPTION = Style(colour=GREY, align="left")
HEADING = Style(bold=True, size=12, colour=NAVY, align="left")
HEADER = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True)
BAND = Style(bold=True, colour=NAVY, align="left")
BAND_FILLS = ("#D5E0F0", PALE)
FOOTNOTE = Style(size=9, colour=GREY, align="left", wrap=True)
WARNING = Style(colour=RED, fill=PALE_RED, align="left", wrap=True)
ALL_CLEAR = Style(colour=GREEN, align="left", wrap=True)


@dataclass(frozen=True)
class Scale:
    """A unit to show figures in; `size` is how many Rs or MWh make one."""

    name: str
    size: float


def money_scale(rupees: float) -> Scale:
    if abs(rupees) >= CRORE:
        return Scale("Rs crore", CRORE)
    return Scale("Rs lakh", LAKH) if abs(rupees) >= LAKH else Scale("Rs", 1)


def energy_scale(mwh: float) -> Scale:
    """MU is a million units (kWh)."""
    return Scale("MU", 1e3) if mwh >= 1e4 else Scale("MWh", 1)
