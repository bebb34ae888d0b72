"""What the meters at the state boundary read, and how a deviation is charged."""

from ucp_xl.cells.book import Rows
from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import TIME

METERING = Table(
    "Metering",
    "The state's metered drawal, the frequency and the normal rate, one row to a block.",
    (
        TIME,
        Field(
            "drawal",
            "Drawal",
            "MW",
            "The net power that came over the state boundary. An export is negative.",
            low=None,
            or_energy=True,
            blank="not yet metered",
            aliases=also("Actual drawal, Metered drawal, Net drawal, Drawl"),
        ),
        Field(
            "frequency",
            "Frequency",
            "Hz",
            "The block's average frequency.",
            low=45,
            high=55,
            blank="no charge is estimated",
            aliases=also("Freq, Average frequency"),
        ),
        Field(
            "normal_rate",
            "Normal rate",
            "Rs/kWh",
            "The block's normal rate of charges for deviation.",
            usual_up_to=50,
            blank="no charge is estimated",
            aliases=also("NR, DSM rate, Deviation rate"),
        ),
    ),
    layout="series",
)

OVER, UNDER = "Overdrawal", "Underdrawal"
_ILLUSTRATIVE = "Illustrative, at second hand"
_BAND_SIZES = ((10, 100), (15, 200), (None, None))
# From (Hz), below (Hz), and the charge (%) in each of the three bands of size.
_CHARGES = {
    OVER: (
        (None, 49.95, (150, 150, 200)),
        (49.95, 50.0, (115, 150, 200)),
        (50.0, 50.05, (100, 100, 100)),
        (50.05, 50.1, (50, 75, 100)),
        (50.1, None, (0, 0, 50)),
    ),
    UNDER: (
        (None, 50.0, (95, 80, 0)),
        (50.0, 50.05, (75, 50, 0)),
        (50.05, 50.1, (0, 0, 0)),
        (50.1, None, (-10, -10, -10)),
    ),
}

DEVIATION_BANDS = Table(
    "DeviationBands",
    "How deviation is charged. The rates that come with the table are illustrative, and were not "
    "checked against the regulations: type those in force.",
    (
        Field(
            "direction",
            "Direction",
            "",
            "Overdrawal is drawal above the schedule.",
            kind="choice",
            choices=(OVER, UNDER),
            required=True,
        ),
        Field(
            "from_hz",
            "Frequency from",
            "Hz",
            "The row holds at this frequency and above.",
            low=45,
            high=55,
            blank="any lower frequency",
        ),
        Field(
            "below_hz",
            "Frequency below",
            "Hz",
            "The row does not hold at this frequency or above.",
            low=45,
            high=55,
            blank="any higher frequency",
        ),
        Field(
            "percent",
            "Share of schedule",
            "%",
            "The band ends at this share of the drawal schedule, or at Up to if that is less.",
            above_low=True,
            fraction_up_to=0.3,
            blank="no such limit",
        ),
        Field(
            "mw",
            "Up to",
            "MW",
            "The band ends at this deviation, or at Share of schedule if that is less.",
            above_low=True,
            blank="no such limit",
        ),
        Field(
            "rate",
            "Share of normal rate",
            "%",
            "Paid for overdrawal within the band, or received for underdrawal. A negative share "
            "for underdrawal is paid.",
            required=True,
            low=None,
            fraction_up_to=2,
        ),
        Field("basis", "Basis", "", "Where the figures came from.", kind="text"),
    ),
)
ILLUSTRATIVE_BANDS: Rows = [
    DEVIATION_BANDS.headers,
    *(
        [direction, low, high, *size, charge, _ILLUSTRATIVE]
        for direction, rows in _CHARGES.items()
        for low, high, charges in rows
        for size, charge in zip(_BAND_SIZES, charges, strict=True)
    ),
]
