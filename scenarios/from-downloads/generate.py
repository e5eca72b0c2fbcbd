"""Writes downloads/: generated data for an invented creek, in the layouts that the agencies use."""

import calendar
import csv
import datetime
import math
import random
from pathlib import Path

FOLDER = Path(__file__).parent / "downloads"
RANDOM = random.Random(2021)


def write(name: str, header: str, rows: list[list[object]]) -> None:
    with open(FOLDER / name, "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([list(header.split()), *rows])


def around(value: float) -> float:
    return float(f"{value * RANDOM.uniform(0.85, 1.15):.3g}")


def wetness(month: float) -> float:
    """Highest in March."""
    return 1 + 0.5 * math.cos(2 * math.pi * (month - 3) / 12)


def flowlines() -> None:
    write("flowlines.csv",
          "COMID GNIS_NAME LENGTHKM FromNode ToNode Hydroseq DnHydroseq Divergence AreaSqKM TotDASqKM SLOPE",
          [[101, "Mine Run", 3.1, 1, 3, 50, 30, 0, 6.2, 6.2, 0.021],
           [102, "Laurel Fork", 4.4, 2, 3, 40, 30, 0, 9.8, 9.8, 0.015],
           [103, "Example Creek", 2.6, 3, 5, 30, 10, 0, 4.1, 20.1, -9998],
           [104, "Spring Branch", 2.2, 4, 5, 20, 10, 0, 5.5, 5.5, 0.026],
           [105, "Example Creek", 3.5, 5, 6, 10, 5, 0, 6.4, 32.0, 0.006]])


def gauge() -> None:
    lines = ["# Generated flows in the layout of USGS daily values. There is no such gauge.",
             "agency_cd\tsite_no\tdatetime\t1_00060_00003\t1_00060_00003_cd",
             "5s\t15s\t20d\t14n\t10s"]
    storm_cfs = 0.0
    for day in range(365):
        storm_cfs = 0.6 * storm_cfs + (RANDOM.expovariate(1 / 120) if RANDOM.random() < 0.12 else 0)
        flow = "Ice" if day in (40, 41) else f"{(35 + storm_cfs) * wetness(0.5 + day / 30.4):.0f}"
        lines.append(f"USGS\t00000000\t{datetime.date(2021, 1, 1) + datetime.timedelta(day)}\t{flow}\tA")
    (FOLDER / "gauge.rdb").write_text("\n".join(lines) + "\n")


def effluent_chart() -> None:
    rows: list[list[object]] = []
    for outfall, mgd, codes in (("001", 0.4, {5: "E"}), ("002", 0.15, {8: "C", 9: "C"})):
        for month in range(1, 13):
            end = f"{month:02}/{calendar.monthrange(2021, month)[1]}/2021"
            for code, name, value, unit in (
                    ("50050", "Flow, in conduit or thru treatment plant", mgd * wetness(month), "MGD"),
                    ("01045", "Iron, total [as Fe]", 2.6, "mg/L"),
                    ("01105", "Aluminum, total [as Al]", 0.6, "mg/L"),
                    ("01055", "Manganese, total [as Mn]", 1.5, "mg/L")):
                report: list[object] = ["", "", "", codes.get(month)]
                if month not in codes:
                    report = [around(value), unit, "=", ""]
                rows.append(["XX0000001", outfall, "EXO", code, name, 1, "MO AVG", end, *report])
    write("effluent-chart.csv",
          "npdes_id perm_feature_nmbr perm_feature_type_code parameter_code parameter_desc "
          "monitoring_location_code statistical_base_short_desc monitoring_period_end_date dmr_value_nmbr "
          "dmr_unit_desc dmr_value_qualifier_code nodi_code", rows)


def portal_results() -> None:
    rows: list[list[object]] = []
    for station, cfs, ph, fe, al, mn, alkalinity in (("GEN-PORTAL", 0.25, 3.1, 45, 18, 5, 0),
                                                     ("GEN-SEEP", 0.08, 3.9, 14, 7, 3, 0),
                                                     ("GEN-SPRING", 2.0, 7.2, 0.1, 0, 0.03, 35)):
        for month in (2, 5, 8, 11):
            results = [("Flow", "", around(cfs * wetness(month)), "cfs"),
                       ("pH", "", round(ph + RANDOM.uniform(-0.1, 0.1), 1), "std units"),
                       ("Iron", "Total", round(1000 * around(fe)), "ug/L"),
                       ("Aluminum", "Total", around(al), "mg/L"),
                       ("Manganese", "Total", around(mn), "mg/L"),
                       ("Alkalinity, total", "", around(alkalinity), "mg/L CaCO3")]
            if station == "GEN-PORTAL":  # August's titration has lost a digit.
                results.append(("Acidity", "", 23 if month == 8 else around(230), "mg/L CaCO3"))
            for name, fraction, value, unit in results:
                absent = name == "Aluminum" and value == 0
                report = ["", "", "Not Detected", 40, "ug/L"] if absent else [value, unit, "", "", ""]
                rows.append([station, f"2021-{month:02}-15", name, fraction, *report])
    write("portal-results.csv",
          "MonitoringLocationIdentifier ActivityStartDate CharacteristicName ResultSampleFractionText "
          "ResultMeasureValue ResultMeasure/MeasureUnitCode ResultDetectionConditionText "
          "DetectionQuantitationLimitMeasure/MeasureValue DetectionQuantitationLimitMeasure/MeasureUnitCode",
          rows)


if __name__ == "__main__":
    flowlines()
    gauge()
    effluent_chart()
    portal_results()
