"""A small case in the pglib-uc format."""


def pglib_case():
    unit = {
        "must_run": 0,
        "power_output_minimum": 20,
        "power_output_maximum": 100,
        "ramp_up_limit": 30,
        "ramp_down_limit": 40,
        "ramp_startup_limit": 90,
        "ramp_shutdown_limit": 25,
        "time_up_minimum": 3,
        "time_down_minimum": 2,
        "power_output_t0": 0,
        "unit_on_t0": 0,
        "time_up_t0": 0,
        "time_down_t0": 7,
        "startup": [{"lag": 2, "cost": 10}, {"lag": 5, "cost": 30}],
        "piecewise_production": [{"mw": 20, "cost": 500}, {"mw": 100, "cost": 2100}],
    }
    return {
        "time_periods": 2,
        "demand": [60, 90],
        "reserves": [3, 0],
        "thermal_generators": {"CT": unit},
        "renewable_generators": {
            "Wind": {"power_output_minimum": [0, 0], "power_output_maximum": [5, 8]},
            "Hydro": {"power_output_minimum": [1, 2], "power_output_maximum": [4, 2]},
        },
    }
