"""Derives the hospitals example from the Coquimbo model in aequilibrae. README.md states the rules."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import shapely
import tifffile
from shapely.geometry.base import BaseGeometry

from scenarios import common
from scenarios.coquimbo import CHILE, MAIN_ROADS, SQUARE, THROUGH_STREETS, Region

HERE = Path(__file__).parent
CELL = 125
NODATA = -1

PIXEL_SCALE_TAG, TIE_POINT_TAG, GEO_KEYS_TAG, NODATA_TAG = 33550, 33922, 34735, 42113
# A header, then: the model is projected, a pixel is an area, and the projection's EPSG code.
GEO_KEYS = (1, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 1, 3072, 0, 1, CHILE.epsg)


def main() -> None:
    region = Region()
    west, south, east, north = SQUARE
    square = shapely.box(*SQUARE)
    streets, people = region.residents(square)
    x, y = common.coordinates(streets).T
    x_edges, y_edges = np.arange(west, east + 1, CELL), np.arange(south, north + 1, CELL)
    grid = np.histogram2d(y, x, (y_edges, x_edges), weights=people)[0].round().astype(np.int16)
    at_sea = shapely.contains_xy(region.sea(), *np.meshgrid(x_edges[1:] - CELL / 2, y_edges[1:] - CELL / 2))
    grid[at_sea & (grid == 0)] = NODATA
    tifffile.imwrite(
        HERE / "population.tif",
        np.flipud(grid),
        compression="zlib",
        metadata=None,
        software=False,
        extratags=[
            (PIXEL_SCALE_TAG, "d", 3, (CELL, CELL, 0), True),
            (TIE_POINT_TAG, "d", 6, (0, 0, 0, west, north, 0), True),
            (GEO_KEYS_TAG, "H", len(GEO_KEYS), GEO_KEYS, True),
            (NODATA_TAG, "s", 0, str(NODATA), True),
        ],
    )
    region.write_map(HERE, square)
    write_named_streets(region, square)


def write_named_streets(region: Region, area: shapely.Polygon) -> None:
    """The main roads and through streets, a feature a name, so that a report can say where a cell is."""
    by_name: defaultdict[str, list[BaseGeometry]] = defaultdict(list)
    for road in region.roads:
        if road.kind in (*MAIN_ROADS, *THROUGH_STREETS) and road.line.intersects(area):
            by_name[(road.name or "").replace("Avenida ", "Av. ")].append(road.line.intersection(area))
    features = (
        (shapely.MultiLineString(common.merged_lines(lines, 10)), {"name": name})
        for name, lines in sorted(by_name.items())
    )
    common.write_features(HERE / "named_streets.geojson", CHILE, features)


if __name__ == "__main__":
    main()
