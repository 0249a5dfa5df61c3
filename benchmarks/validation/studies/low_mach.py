"""Low Mach number"""

from __future__ import annotations

from spume_tools import Run

from .. import Checks, Figure, Lab, at_most, panels, reported, shipped_case

QUICK = True

PRESSURES = (1e2, 1e3, 1e4)


def run_drop(lab: Lab, pressure: float, low_mach: bool = True) -> Run:
    """input/low_mach.yaml at another pressure, with the same densities."""
    regions = [{**region, "pressure": pressure, "temperature": pressure / 0.4}
               for region in shipped_case("low_mach")["initial"]]
    return lab.run("low_mach", {"initial": regions, "scheme.low_mach": low_mach})


def study(lab: Lab, figure: Figure) -> Checks:
    panel, = panels(figure, 1)
    for low_mach in False, True:
        energies = [run_drop(lab, pressure, low_mach).history["kinetic_energy"][-1]
                    for pressure in PRESSURES]
        setting = f"low_mach: {str(low_mach).lower()}"
        name = f"`{setting}`: change of kinetic energy from p = 1e3 to 1e4, %"
        change = 100 * abs(energies[2] / energies[1] - 1)
        # An independent serial implementation loses 5% without and 1% with, to the nearest point.
        yield at_most(name, change, 1.5) if low_mach else reported(name, change)
        panel.semilogx(PRESSURES, energies, "o-", label=setting)
    panel.set(xlabel="pressure", ylabel="kinetic energy at t = 0.2")
    panel.legend()
