"""A simulated export of a coordinate measuring machine, in the Q-DAS transfer format."""

from datetime import datetime, timedelta

import numpy as np

SUBGROUPS, SIZE = 25, 5
DESCRIPTION = """K0100 3
K1001/1 BH-2040
K1002/1 Bearing housing (simulated)
K2001/1 1
K2002/1 Bore diameter
K2101/1 40.000
K2110/1 39.975
K2111/1 40.025
K2142/1 mm
K2001/2 2
K2002/2 Shoulder depth
K2101/2 12.000
K2112/2 -0.050
K2113/2 0.050
K2142/2 mm
K2001/3 3
K2002/3 Roundness
K2110/3 0
K2120/3 2
K2111/3 0.015
K2121/3 1
K2142/3 mm
K2022/0 4
K8500/0 5
K8501/0 0"""


def examples() -> dict[str, str]:
    """The bore shrinks over the last five subgroups, as its tool wears."""
    rng = np.random.default_rng(2040)
    lines = DESCRIPTION.splitlines()
    for piece in range(SUBGROUPS * SIZE):
        subgroup, position = divmod(piece, SIZE)
        taken = datetime(2026, 3, 2, 6) + timedelta(hours=4 * subgroup, minutes=3 * position)
        wear = 0.002 * max(0, subgroup - 19)
        readings = rng.normal(40.002 - wear, 0.004), rng.normal(12.004, 0.009), rng.rayleigh(0.003)
        details = f"\x140\x14{taken:%d.%m.%Y/%H:%M:%S}\x14\x14#C{71 + subgroup // 9}"
        lines.append("\x0f".join(f"{reading:.4f}{details}" for reading in readings))
    return {"bearing-housing.dfq": "\n".join(lines) + "\n"}
