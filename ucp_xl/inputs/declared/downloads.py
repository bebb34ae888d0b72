"""The table in which a workbook remembers where the data is in each download."""

from ucp_xl.inputs.declare import Field, Table

_GUESSED = "found in the file"

DOWNLOADS = Table(
    "Downloads",
    "Where the data is in your downloads. Import adds a row when you tell it, and uses it again.",
    (
        Field(
            "kind",
            "Import as",
            "",
            "The kind of download, such as demand, availability or market.",
            kind="text",
            required=True,
        ),
        Field(
            "file",
            "File",
            "",
            "The file's name. A * stands for any text, such as the date.",
            kind="text",
            required=True,
            blank="any file",
        ),
        Field("sheet", "Sheet", "", "The sheet to read.", kind="text", blank=_GUESSED),
        Field(
            "range",
            "Range",
            "",
            "The cells to read, with their headers, such as A5:D101 or A:D.",
            kind="text",
            blank=_GUESSED,
        ),
        Field(
            "column",
            "Column",
            "",
            "The column's header, words from it, or its letter.",
            kind="text",
            blank=_GUESSED,
        ),
        Field(
            "source",
            "Source",
            "",
            "The source whose column that is. Give each such source a row of its own.",
            kind="text",
            blank="matched by name",
        ),
        Field(
            "unit",
            "Figures in",
            "",
            "The unit of the figures, such as kW, MWh or Rs/MWh.",
            kind="text",
            blank=_GUESSED,
        ),
        Field(
            "period",
            "Row length",
            "min",
            "The minutes in each row, where the rows are only numbered.",
            kind="whole",
            low=1,
            high=240,
            blank=_GUESSED,
        ),
    ),
)
