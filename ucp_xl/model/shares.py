"""Areas that trade nothing but drawals on their shares. Not in the paper. All rows are in MW."""

from collections.abc import Mapping, Sequence

from ucp_xl.case import Case
from ucp_xl.case.shares import worst_loss
from ucp_xl.model.commitment import Commitment
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder


def add_drawals(
    model: Builder,
    case: Case,
    running: Sequence[tuple[Group, Commitment]],
    sent: Mapping[str, Linear],
    received: Sequence[Linear],
    surpluses: Sequence[Linear],
) -> list[Linear]:
    """Returns the rows of `Schedule.drawals`. For each station:

    drawal ≤ share·Σ available·on
    Σ drawal + undrawn = Σ output

    For each area, over its drawals on stations elsewhere and others' drawals on stations here:

    received = Σ drawal from elsewhere - Σ drawal from here - lost
    lost ≤ worst loss·Σ drawal from elsewhere
    Σ undrawn ≤ surplus, so that a unit that has to run can do so with no taker
    """
    if case.alone is None:
        return []
    areas, periods, drawals = case.area_index, model.periods, []
    imports: list[list[Linear]] = [[] for _ in areas.all]
    exports: list[list[Linear]] = [[] for _ in areas.all]
    undrawn: list[list[Linear]] = [[] for _ in areas.all]
    for station in case.alone:
        own = [
            (group.unit, status) for group, status in running if group.unit.name in station.units
        ]
        capacity = total((status.on * unit.available_mw for unit, status in own), periods)
        left, host = total((sent[unit.name] for unit, _ in own), periods), areas.of(station)
        with model.about(station.name):
            for holder, share in station.shares:
                with model.about(holder):
                    drawals.append(drawal := model.variable(name="drawal"))
                    model.at_most(drawal, capacity * share, name="share")
                left -= drawal
                if holder != station.area:
                    imports[areas.row(holder)].append(drawal)
                    exports[host].append(drawal)
            undrawn[host].append(model.variable(name="undrawn"))
            model.equal(left, undrawn[host][-1], name="drawals")
    loss = worst_loss(case.lines, len(areas))
    for row, area in enumerate(areas.all):
        imported, exported = total(imports[row], periods), total(exports[row], periods)
        with model.about(area.name):
            lost = model.variable(where=loss > 0, name="lost")
            model.at_most(lost, imported * loss, where=loss > 0, name="max_lost")
            model.equal(received[row], imported - exported - lost, name="no_trade")
            if undrawn[row]:
                model.at_most(total(undrawn[row], periods), surpluses[row], name="max_undrawn")
    return drawals
