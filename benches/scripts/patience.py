"""How much of a 60 s search's hypervolume a 5 s search reaches. Arguments choose the cases whose name holds one."""

import sys
import tempfile
from pathlib import Path

import instances
import moocore
import numpy as np
from instances import Floats
from measure import costs, header, row, sitefront

SHORT, LONG = 5, 60
FORECASTS = "--set=demand.forecasts=['low','high','shifted']"

# The keys of the objective that is set against travel, and any other flags.
CASES: dict[str, tuple[str, list[str]]] = {
    **{
        f"`{kind}`": (f'kind = "{kind}"', [])
        for kind in ["equitable_travel", "percentile_travel", "worst_group", "group_gap", "worse_off", "gini"]
    },
    "`times = 2`": ('kind = "coverage"\nradius = 1000\ntimes = 2', []),
    "`busy = 0.3`": ('kind = "coverage"\nradius = 1000\nbusy = 0.3', []),
    "three forecasts": ('kind = "coverage"\nradius = 1000\nacross = "worst"', [FORECASTS]),
}


def front(scenario: Path, seconds: int, seed: int, flags: list[str]) -> Floats:
    return costs(sitefront("solve", scenario, "--json", "--time-limit", seconds, "--seed", seed, *flags).json())


def main() -> None:
    header("Beside travel", "Hypervolume", "Its best is short by", "Plans")
    for name, (keys, flags) in CASES.items():
        if len(sys.argv) > 1 and not any(word in name for word in sys.argv[1:]):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            scenario = instances.served_town(Path(scratch), 5_000, 300, 15, keys)
            short, long = front(scenario, SHORT, 1, flags), front(scenario, LONG, 2, flags)
        both = np.concatenate([short, long])
        low, size = both.min(axis=0), np.ptp(both, axis=0)
        volumes = [moocore.hypervolume((plans - low) / size, ref=[1.1] * len(size)) for plans in (short, long)]
        behind = (short[:, -1].min() - low[-1]) / size[-1]
        row(name, f"{volumes[0] / volumes[1]:.1%}", f"{behind:.1%}", f"{len(short):,} of {len(long):,}")


if __name__ == "__main__":
    main()
