"""Writes this folder's weather and samples. All of it is generated; none was measured."""
import datetime
import math
import pathlib
import random
from collections.abc import Iterator

HERE = pathlib.Path(__file__).parent
FIRST, LAST = datetime.date(2018, 7, 1), datetime.date(2020, 6, 30)
dice = random.Random(10)


def days() -> Iterator[tuple[datetime.date, float, float, float]]:
    """Each day's date, season (-1 in January, 1 in July), mean temperature in C and precipitation in mm."""
    wet, warmth = False, 0.0
    for number in range((LAST - FIRST).days + 1):
        date = FIRST + datetime.timedelta(number)
        season = -math.cos(2 * math.pi * (date.timetuple().tm_yday - 20) / 365)
        wet = dice.random() < (0.5 if wet else 0.3)
        warmth = 0.7 * warmth + dice.gauss(0, 2.8)
        yield date, season, 11 + 12 * season + warmth, dice.gammavariate(0.7, 11.5) if wet else 0.0


def write_weather() -> None:
    valley = ["date,precipitation (mm),min_temperature (C),max_temperature (C),"
              "dew_point (C),wind (m/s),solar (W/m2)"]
    ridge = ["date,precipitation (mm),air_temperature (C)"]
    for date, season, air, rain in days():
        swing = 3 if rain else 7
        solar = (175 + 95 * season) * (0.55 if rain else 1.15)
        valley.append(f"{date},{rain:.1f},{air - swing:.1f},{air + swing:.1f},{air - swing:.1f},"
                      f"{dice.uniform(1, 4):.1f},{solar:.0f}")
        hours = dice.randint(3, 7) if season > 0 else dice.randint(6, 14)
        start = dice.randint(0, 24 - hours)
        weights = [dice.uniform(0.3, 1) if start <= hour < start + hours else 0 for hour in range(24)]
        for hour, weight in enumerate(weights):
            degrees = round(air - 2 + swing * math.cos((hour - 15) * math.pi / 12))
            ridge.append(f"{date} {hour}:00,{round(1.1 * rain * weight / sum(weights), 1):g},{degrees}")
    (HERE / "generated-valley-daily.csv").write_text("\n".join(valley) + "\n")
    (HERE / "generated-ridge-hourly.csv").write_text("\n".join(ridge) + "\n")


def vary(value: float, spread: float = 0.3) -> float:
    return value * dice.lognormvariate(0, spread)


def write_samples() -> None:
    # Iron for each unit of TSS; then dissolved iron, pH, dissolved aluminum, chloride and fecal coliform.
    stations = {"laurel": (0.031, 0.05, 7.0, 0.02, 3, 20), "portal": (0.043, 5, 4.2, 2.5, 5, 10),
                "strip": (0.043, 0.2, 7.6, 0.05, 260, 20), "meadow": (0.032, 0.08, 7.4, 0.02, 9, 900),
                "town": (0.032, 0.1, 7.5, 0.03, 90, 1200), "mouth": (0.042, 0.3, 6.9, 0.12, 50, 300)}
    rows = ["station,date,TSS (mg/L),Total Fe (mg/L),pH,Dissolved Al (mg/L),"
            "Chloride (mg/L),Fecal coliform (counts/100 mL)"]
    for station, (potency, iron, ph, aluminum, chloride, fecal) in stations.items():
        for month in range(1, 13):
            solids = vary(15, 1.1)
            rows.append(f"{station},2019-{month:02}-15,{solids:.1f},"
                        f"{vary(potency * solids, 0.1) + vary(iron):.2f},"
                        f"{dice.gauss(ph, 0.15):.1f},{vary(aluminum):.3f},"
                        f"{vary(chloride):.0f},{vary(fecal, 0.7):.0f}")
    (HERE / "generated-samples.csv").write_text("\n".join(rows) + "\n")


write_weather()
write_samples()
