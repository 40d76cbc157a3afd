"""Writes sitefront's tables of coordinate systems from PROJ's database, and the positions that test them.

Run it with the pyproj of scenarios/requirements.txt. `--all FILE` also writes a test position for every system.
"""

import argparse
import gzip
import math
import re
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyproj import CRS, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

ROOT = Path(__file__).resolve().parents[1]
WGS84 = CRS("EPSG:4326")
# Modern datums that some older ones have their only published shift to.
PIVOTS = ["EPSG:4258", "EPSG:4674", "EPSG:4283", "EPSG:4269", "EPSG:4167", "EPSG:4612"]
UNKNOWN_ACCURACY = 999.0
HELMERT_KEYS = ["x", "y", "z", "rx", "ry", "rz", "s"]
STEPS_THAT_SHIFT_NOTHING = {"noop", "axisswap", "unitconvert", "push", "pop", "cart", "longlat", "pipeline"}
# One system in this many is kept as a test.
TEST_STRIDE = 61


def all_systems(*kinds: PJType) -> Iterator[tuple[str, CRS]]:
    for authority in ("EPSG", "ESRI"):
        found = query_crs_info(authority, list(kinds), allow_deprecated=True)
        # A current system comes before a withdrawn twin, and so is the one that a file without a code is taken for.
        for info in sorted(found, key=lambda info: (info.deprecated, int(info.code) if info.code.isdigit() else 0)):
            if info.code.isdigit():
                yield f"{authority}:{info.code}", CRS.from_authority(authority, info.code)


def prime_meridian(crs: CRS) -> float:
    return math.degrees(crs.prime_meridian.longitude * crs.prime_meridian.unit_conversion_factor)


def helmert(pipeline: str, meridian: float) -> list[float] | None:
    """A pipeline's shift as seven position-vector parameters. Small shifts add, and an inverse one is negated."""
    total = [0.0] * 7
    for step in pipeline.split("+step"):
        words = dict(word.lstrip("+").partition("=")[::2] for word in step.split())
        # Some shifts begin by correcting the prime meridian, which is a turn about the Earth's axis.
        if "inv" in words and re.fullmatch(r"-?[\d.]+", words.get("pm", "")):
            total[5] += (float(words["pm"]) - meridian) * 3600
        if words.get("proj") in STEPS_THAT_SHIFT_NOTHING:
            continue
        if words.get("proj") not in ("helmert", "molobadekas"):
            return None
        x, y, z, *angles, scale = (float(words.get(key, 0)) for key in HELMERT_KEYS)
        if words.get("convention") == "coordinate_frame":
            angles = [-angle for angle in angles]
        # Molodensky-Badekas turns about a point other than the Earth's centre, which amounts to another translation.
        px, py, pz = (float(words.get(key, 0)) for key in ("px", "py", "pz"))
        rx, ry, rz = (math.radians(angle / 3600) for angle in angles)
        x -= scale * 1e-6 * px - rz * py + ry * pz
        y -= scale * 1e-6 * py + rz * px - rx * pz
        z -= scale * 1e-6 * pz - ry * px + rx * py
        sign = -1 if "inv" in words else 1
        total = [so_far + sign * value for so_far, value in zip(total, [x, y, z, *angles, scale], strict=True)]
    return total


def shifts(geodetic: CRS) -> list[str]:
    """`west,south,east,north,accuracy,parameters` for each published shift to WGS 84, the best first."""
    found: list[tuple[float, float, list[float]]] = []
    for target in [WGS84, *PIVOTS]:
        for way in TransformerGroup(geodetic, target).transformers:
            parameters = helmert(way.to_proj4() or "+proj=unknown", prime_meridian(geodetic))
            if parameters is not None and "ballpark" not in way.description.lower():
                west, south, east, north = way.area_of_use.bounds if way.area_of_use else (-180, -90, 180, 90)
                accuracy = way.accuracy if way.accuracy >= 0 else UNKNOWN_ACCURACY
                area = ((east - west) % 360 or 360) * (north - south)
                found.append((accuracy, area, [west, south, east, north, accuracy, *parameters]))
        if found:
            break
    found.sort(key=lambda shift: shift[:2])
    return [",".join(f"{round(value, 6) + 0.0:.12g}" for value in numbers) for *_, numbers in found]


def text_of(crs: CRS, version: str) -> str:
    try:
        return crs.to_wkt(version) or ""
    except CRSError:
        return ""


def projection_of(crs: CRS) -> str:
    """The PROJ string with its ellipsoid and prime meridian spelt out, and with no datum."""
    try:
        words = (crs.to_proj4() or "").split()
    except CRSError:
        return ""
    dropped = ("+datum", "+towgs84", "+nadgrids", "+no_defs", "+type", "+wktext", "+pm", "+units", "+to_meter")
    words = [word for word in words if not word.startswith(dropped)]
    if not any(word.startswith(("+a=", "+R=")) for word in words):
        words = [word for word in words if not word.startswith("+ellps")]
        words += [f"+a={crs.ellipsoid.semi_major_metre:.12g}", f"+b={crs.ellipsoid.semi_minor_metre:.14g}"]
    words += [f"+pm={prime_meridian(crs):.12g}"] if prime_meridian(crs) else []
    unit = crs.axis_info[0].unit_conversion_factor
    return " ".join(words + ([f"+to_meter={unit:.16g}"] if crs.is_projected and unit != 1 else []))


def datum_names(crs: CRS) -> list[str]:
    """What EPSG, GDAL and ESRI call the system's datum and its geographic system."""
    texts = " ".join(text_of(crs.geodetic_crs, version) for version in ("WKT1_GDAL", "WKT1_ESRI"))
    return [crs.geodetic_crs.name, crs.datum.name, *re.findall(r'(?:GEOGCS|DATUM)\["([^"]*)"', texts)]


def test_position(code: str, crs: CRS) -> list[str]:
    """The middle of a system's area, in it and in degrees, with the system as a `.prj` file has it."""
    if not crs.area_of_use:
        return []
    west, south, east, north = crs.area_of_use.bounds
    lon, lat = (west + (east - west) % 360 * 0.55 + 180) % 360 - 180, south + (north - south) * 0.55
    try:
        x, y = Transformer.from_crs(WGS84, crs, always_xy=True, allow_ballpark=False).transform(lon, lat)
    except ProjError:
        return []
    row = [code, f"{x:.12g}", f"{y:.12g}", f"{lon:.9g}", f"{lat:.9g}", text_of(crs, "WKT1_ESRI")]
    return row if math.isfinite(x) else []


def lines(rows: Iterable[list[str]]) -> bytes:
    return "".join("\t".join(row) + "\n" for row in rows).encode()


def write_table(name: str, rows: Iterable[list[str]]) -> None:
    (ROOT / "src/space/crs/tables" / f"{name}.tsv.gz").write_bytes(gzip.compress(lines(rows), mtime=0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", type=Path, metavar="FILE")
    every_position = parser.parse_args().all
    warnings.simplefilter("ignore")

    horizontal = dict(all_systems(PJType.GEOGRAPHIC_2D_CRS, PJType.PROJECTED_CRS))
    # ESRI also lists systems of other planets.
    horizontal = {code: crs for code, crs in horizontal.items() if 6.3e6 < crs.ellipsoid.semi_major_metre < 6.4e6}
    datums: dict[str, tuple[int, dict[str, None], list[str]]] = {}
    systems: list[list[str]] = []
    seen: set[str] = set()
    for code, crs in horizontal.items():
        geodetic = crs.geodetic_crs
        number, names, known = datums.setdefault(geodetic.datum.name, (len(datums), {}, []))
        if geodetic.name not in seen:
            seen.add(geodetic.name)
            names.update(dict.fromkeys(datum_names(crs)))
            known += [] if known else shifts(geodetic.to_2d())
        unit = crs.axis_info[0].unit_conversion_factor
        degrees_per_unit = f"{math.degrees(unit):.9g}" if crs.is_geographic else ""
        systems.append([code, crs.name, str(number), degrees_per_unit, projection_of(crs)])

    # A system with heights stands for its horizontal part.
    by_name = {crs.name: code for code, crs in reversed(horizontal.items())}
    for code, crs in all_systems(PJType.COMPOUND_CRS, PJType.GEOGRAPHIC_3D_CRS):
        flat = crs.sub_crs_list[0] if crs.is_compound else crs
        name = re.sub(r" \(.*3D.*\)$", "", flat.name)
        systems += [[code, by_name[name]]] if name in by_name else []

    write_table("systems", systems)
    write_table("datums", (["|".join(names), *known] for _, names, known in datums.values()))
    texts = ([code, text_of(crs, "WKT1_GDAL"), text_of(crs, "WKT1_ESRI")] for code, crs in horizontal.items())
    write_table("texts", texts)

    current = [(code, crs) for code, crs in horizontal.items() if not crs.is_deprecated]
    for path, stride in [(ROOT / "tests/data/crs_positions.tsv", TEST_STRIDE), (every_position, 1)]:
        if path:
            path.write_bytes(lines(filter(None, (test_position(*system) for system in current[::stride]))))


if __name__ == "__main__":
    main()
