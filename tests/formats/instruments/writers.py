"""Write one field book in each format, as an instrument would. Angles are gon, and lengths metres."""

from typing import NamedTuple


class Shot(NamedTuple):
    target: str
    direction: float
    zenith: float
    slope_distance: float
    target_height: float


class Setup(NamedTuple):
    station: str
    instrument_height: float
    shots: list[Shot]


JOB = [
    Setup("P1", 1.552, [Shot("P0", 12.3456, 99.1234, 120.505, 1.3), Shot("P2", 250.5, 101.25, 87.25, 1.7)]),
    Setup("P2", 1.61, [Shot("P1", 399.9996, 98.75, 87.251, 1.7), Shot("P1", 199.9998, 301.2504, 87.249, 1.7)]),
    Setup("P3", 1.48, [Shot("P2", 0.0, 100.0, 45.0, 0.0), Shot("K7", 77.7777, 95.5555, 1234.567, 2.15)]),
]


def gsi(job, width=16):
    def line(*words):
        cells = (head + (value if isinstance(value, str) else str(round(value))).zfill(width) for head, value in words)
        return "*" * (width == 16) + " ".join(cells) + " "

    for station, height, shots in job:
        yield line(("410001+", "21"), ("42....+", station), ("43....+", height * 1000))
        for target, direction, zenith, distance, target_height in shots:
            angles = ("21.322+", direction * 1e5), ("22.322+", zenith * 1e5)
            yield line(("110002+", target), *angles, ("31..00+", distance * 1e3), ("87..10+", target_height * 1e3))


def sdr(job, version="SDR33", short=16, wide=16):
    def line(head, names, numbers):
        return head + "".join(name.rjust(short) for name in names) + "".join(f"{n:<{wide}.4f}" for n in numbers)

    yield f"00NM{version + ' V04-04':<20}01-Jan-24 10:00 213111"
    for station, height, shots in job:
        yield line("02TP", [station], [1000, 2000, 50, height])
        for target, direction, zenith, distance, target_height in shots:
            yield line("03NM", [], [target_height])
            yield line("09F1", [station, target], [distance, zenith, direction])


def rw5(job):
    yield "JB,NMYARD,DT01-01-2024,TM10:00:00"
    yield "MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU1"
    for station, height, shots in job:
        yield f"OC,OP{station},N 1000.000,E 2000.000,EL50.000,--nail"
        for target, direction, zenith, distance, target_height in shots:
            yield f"LS,HI{height},HR{target_height}"
            yield f"SS,OP{station},FP{target},AR{direction:.4f},ZE{zenith:.4f},SD{distance:.3f},--peg"


def jobxml(job):
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<JOBFile version="5.3"><FieldBook>'
    for height in sorted({shot.target_height for setup in job for shot in setup.shots}):
        yield f'<TargetRecord ID="t{height}"><TargetHeight>{height}</TargetHeight></TargetRecord>'
    for number, (station, height, shots) in enumerate(job):
        yield (
            f'<StationRecord ID="s{number}"><StationName>{station}</StationName>'
            f"<TheodoliteHeight>{height}</TheodoliteHeight></StationRecord>"
        )
        for target, direction, zenith, distance, target_height in shots:
            yield (
                f"<PointRecord><Name>{target}</Name><Code>peg</Code><Method>DirectReading</Method>"
                f"<Deleted>false</Deleted><Circle><HorizontalCircle>{direction * 0.9:.6f}</HorizontalCircle>"
                f"<VerticalCircle>{zenith * 0.9:.6f}</VerticalCircle><EDMDistance>{distance:.3f}</EDMDistance></Circle>"
                f"<StationID>s{number}</StationID><TargetID>t{target_height}</TargetID></PointRecord>"
            )
    yield "</FieldBook></JOBFile>"


def m5_line(kind, information, *blocks):
    cells = [f"{tag:<2} {value:>14} {unit:<4}" for tag, value, unit in blocks] + [" " * 22] * 3
    return f"For M5|Adr 00001|{kind:<3} {information:<27}|{'|'.join(cells[:3])}| "


def m5_point(name, *blocks, code=""):
    return m5_line("PI1", f"{'':10}{code:<5}{name:>12}", *blocks)


def m5(job):
    for station, height, shots in job:
        yield m5_line("TI", "KN STAT")
        yield m5_point(station, ("Y", "2000.000", "m"), ("X", "1000.000", "m"), code="S")
        yield m5_line("TI", "POLAR")
        for target, direction, zenith, distance, target_height in shots:
            yield m5_line("TI", "INPUT", ("th", target_height, "m"), ("ih", height, "m"))
            angles = ("Hz", f"{direction:.4f}", "gon"), ("V1", f"{zenith:.4f}", "gon")
            yield m5_point(target, ("SD", f"{distance:.3f}", "m"), *angles)


def nikon(job):
    yield from ("CO,Nikon RAW data format V2.00", "CO,Dist Units: Metres", "CO,Angle Units: Gons")
    for station, height, shots in job:
        yield f"ST,{station},,,,{height},0.0000,0.0000"
        for target, direction, zenith, distance, target_height in shots:
            yield f"SS,{target},{target_height},{distance:.3f},{direction:.4f},{zenith:.4f},10:00:00,peg"


def gts7(job):
    yield from ("JOB     YARD", "UNITS   M,G")
    for station, height, shots in job:
        yield f"STN     {station},{height},"
        for target, direction, zenith, distance, target_height in shots:
            yield f"SS      {target},{target_height},peg"
            yield f"SD      {direction:.4f},{zenith:.4f},{distance:.3f}"


def landxml(job):
    yield '<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">'
    yield '<Units><Metric linearUnit="meter" angularUnit="grads"/></Units><Survey>'
    for number, (station, height, shots) in enumerate(job):
        yield f'<InstrumentSetup id="s{number}" stationName="{station}" instrumentHeight="{height}"/>'
        yield f'<ObservationGroup setupID="s{number}">'
        for target, direction, zenith, distance, target_height in shots:
            yield (
                f'<RawObservation horizAngle="{direction:.4f}" zenithAngle="{zenith:.4f}" '
                f'targetHeight="{target_height}" slopeDistance="{distance:.3f}">'
                f'<TargetPoint name="{target}"/></RawObservation>'
            )
        yield "</ObservationGroup>"
    yield "</Survey></LandXML>"


def starnet(job):
    yield from (".UNITS Meters GONS", ".3D", ".DELTA OFF")
    for station, height, shots in job:
        yield f"DB {station}"
        for target, direction, zenith, distance, target_height in shots:
            yield f"DM {target} {direction:.4f} {distance:.3f} {zenith:.4f} {height}/{target_height} 'peg"
        yield "DE"


WRITERS = {
    "GSI-8": lambda job: gsi(job, 8),
    "GSI-16": gsi,
    "SDR2x": lambda job: sdr(job, "SDR20", 4, 10),
    "SDR33": sdr,
    "RW5": rw5,
    "JobXML": jobxml,
    "M5": m5,
    "Nikon RAW": nikon,
    "GTS-7": gts7,
    "LandXML": landxml,
    "STAR*NET": starnet,
}


def written(kind, job=JOB):
    return "".join(line + "\n" for line in WRITERS[kind](job))
