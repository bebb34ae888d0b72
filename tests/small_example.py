"""The shipped `small` example's optimum, worked by hand from its first sheet's story."""

from ucp_xl.template.examples import copy_example

# MWh at the state boundary, and Rs/MWh landed.
ENERGY = {
    "Central hydro": (480, 1400),
    "Central coal": (5620, 2400),
    "Coal 1": (9340, 3000),
    "Coal 2": (1300, 4000),
    "Gas 1": (230, 7000),
}
STARTS = 200_000 + 50_000
SOLAR = 2340 * 2500
OBJECTIVE = sum(mwh * rate for mwh, rate in ENERGY.values()) + STARTS
TOTAL_COST = OBJECTIVE + SOLAR


def small_workbook(folder, name="small.xlsx"):
    copy_example("small", folder / name)
    return folder / name
