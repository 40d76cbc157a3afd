"""Writes the fuzzer's first cases into a folder, from the tests' data. src/fuzz.rs says how a case is laid out."""

import gzip
import hashlib
import json
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

FORMATS = Path("tests/data/formats")
RELEASED = Path("tests/data/format-1")
SIDECARS = {".shx", ".dbf", ".prj", ".cpg"}

Case = list[tuple[str, bytes]]


def named(path: Path) -> tuple[str, bytes]:
    return path.name, path.read_bytes()


def checksum(contents: bytes) -> str:
    """As src/room/records.rs works it out."""
    return hashlib.sha256(contents).hexdigest()[:12]


def data_files() -> Iterator[Case]:
    for path in sorted(FORMATS.iterdir()):
        if path.suffix == ".shp":
            yield [named(path), *(named(it) for it in sorted(FORMATS.glob(f"{path.stem}.*")) if it.suffix in SIDECARS)]
        elif path.suffix in {".ods", ".xlsx", ".zip"}:
            with zipfile.ZipFile(path) as archive:
                yield [(path.name, b""), *((name, archive.read(name)) for name in archive.namelist())]
        if path.suffix not in SIDECARS | {".shp", ".md", ".sh", ".opl"}:
            yield [named(path)]
    grid = (FORMATS / "people.asc").read_bytes()
    yield [("a.asc.gz", b""), ("a.asc", grid)]
    yield [("a.asc.gz", gzip.compress(grid, mtime=0))]
    yield [("a.csv", 'name;n;wkt\n#tag;#n;\n"a;b";۱.234,5;MULTIPOLYGON(((0 0,1 0,1 1,0 0)))\n'.encode())]
    about = (
        b"<PAMDataset><PAMRasterBand band='1'><NoDataValue>3</NoDataValue><Scale>2</Scale></PAMRasterBand></PAMDataset>"
    )
    yield [named(FORMATS / "people.tif"), ("people.tif.aux.xml", about)]


def scenarios() -> Iterator[Case]:
    yield [named(RELEASED / name) for name in ["scenario.toml", "homes.csv", "sites.csv", "river.geojson"]]
    rest = "[constraints]\nopen = 1\n[[objective]]\nkind = 'travel'\n"
    matrix = "[travel]\nmetric = 'matrix'\nfile = 'm.csv'\nmissing = [9999]\nfrom_unit = 's'\nunit = 'min'\n"
    for table in [b"id,A,B\nx,1,9999\ny,NaN,4\n", b"from,to,cost\nx,A,1\ny,B,2\n"]:
        yield [("scenario.toml", (matrix + rest).encode()), ("m.csv", table)]
    chosen = f"{matrix}id = false\ncolumns = ['s*_min']\n{rest}"
    yield [("scenario.toml", chosen.encode()), ("m.csv", b"day,s1_min,s2_min\nMon,1,9999\nMon,3,4\n")]
    places = "[demand]\nfile = 'a.pbf'\nlayer = 'lines'\nwhere = { highway = '*' }\n[sites]\ngenerate = 'demand'\n"
    roads = "[travel]\nmetric = 'network'\nfile = 'a.pbf'\nmode = 'walk'\n"
    yield [("scenario.toml", (places + roads + rest).encode()), ("a.pbf", (FORMATS / "town.osm.pbf").read_bytes())]
    cells = "[demand]\nfile = 'people.asc'\n[sites]\ngenerate = 'cells'\n"
    surface = "[travel]\nmetric = 'surface'\nfile = 'people.asc'\n"
    yield [("scenario.toml", (cells + surface + rest).encode()), named(FORMATS / "people.asc")]


def runs_and_rooms() -> Iterator[Case]:
    plans = (RELEASED / "run.json").read_bytes()
    yield [("run.json", plans)]
    run = json.loads(plans)
    agenda = {"decisions": run["decisions"], "selected": run["decisions"]["pins"][0], "is_searching": False}
    host = {"format": 1, "process": 1, "checksum": checksum(plans), "agenda": agenda}
    names = [objective["name"] for objective in run["objectives"]]
    guest = {
        "format": 1,
        "joined": 1,
        "objectives": names,
        "name": "ann",
        "weights": [1, 0, 0, 0],
        "accepts": [["001"]],
    }
    files = [("host", json.dumps(host).encode()), (f"guest-ann-{checksum(b'ann')}", json.dumps(guest).encode())]
    yield [(f"{name}.room.json", contents) for name, contents in [*files, ("plans", plans)]]


def main() -> None:
    for number, case in enumerate([*data_files(), *scenarios(), *runs_and_rooms()]):
        files = (name.encode() + b"\n" + contents for name, contents in case)
        Path(sys.argv[1], f"seed-{number}").write_bytes(b"\n--file--\n".join(files))


if __name__ == "__main__":
    main()
