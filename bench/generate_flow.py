"""Generates a daily flow record with given statistics. The same input always gives the same record.

    python3 bench/generate_flow.py bench/records/paint-creek.toml > scenarios/paint-creek/generated-flow.csv

Random storms feed a store that drains by a fixed share a day, so flow rises quickly and recedes slowly.
The store's level is shifted and stretched by season, and the days then take their flows, by rank, from the
wanted flow-duration curve. The seasons are fitted to the monthly means and minima, and the draining to the
correlation. Standard error gets a table of each statistic, as wanted and as generated.
"""

import argparse
import bisect
import datetime
import math
import random
import statistics
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

STORM_CHANCE = 0.2  # On any day; assumed.
FITTING_ROUNDS = 300
NORMAL = statistics.NormalDist()


@dataclass(frozen=True)
class Wanted:
    """The input file. Flows are in cfs for each square mile."""
    seed: int
    start: datetime.date
    end: datetime.date
    area_mi2: float
    mean: float
    log_correlation: float  # Of one day's log flow with the next day's.
    percentiles: list[list[float]]  # Pairs of percent and flow, rising from 0 to 100.
    monthly_means: list[float]  # From January.
    monthly_minima: list[float]

    def dates(self) -> list[datetime.date]:
        return [self.start + datetime.timedelta(day) for day in range((self.end - self.start).days + 1)]


def duration_curve(wanted: Wanted, days: int) -> list[float]:
    """Rising flows: log-normal between the given percentiles, bowed between them to give the mean."""
    def score(rank: float) -> float:
        return NORMAL.inv_cdf((rank + 0.5) / days)

    knots = [score(percent / 100 * (days - 1)) for percent, _ in wanted.percentiles]
    logs = [math.log(flow) for _, flow in wanted.percentiles]

    def flow_at(rank: int, bow: float) -> float:
        upper = min(bisect.bisect_right(knots, score(rank)), len(knots) - 1)
        share = (score(rank) - knots[upper - 1]) / (knots[upper] - knots[upper - 1])
        return math.exp(logs[upper - 1] + (logs[upper] - logs[upper - 1]) * share * (1 + bow * (1 - share)))

    low, high = -1.0, 1.0  # The range in which the curve still rises.
    for _ in range(30):
        bow = (low + high) / 2
        curve = [flow_at(rank, bow) for rank in range(days)]
        low, high = (bow, high) if statistics.fmean(curve) < wanted.mean else (low, bow)
    return curve


def by_rank(values: list[float], rising: list[float]) -> list[float]:
    """Replaces each value with the one of the same rank in `rising`."""
    result = [0.0] * len(values)
    for rank, day in enumerate(sorted(range(len(values)), key=values.__getitem__)):
        result[day] = rising[rank]
    return result


def store_levels(storms: list[float], kept_share: float) -> list[float]:
    level = statistics.fmean(storms) / (1 - kept_share)
    levels = []
    for storm in storms:
        level = level * kept_share + storm
        levels.append(level)
    return levels


def in_season(monthly: list[float], date: datetime.date) -> float:
    """A month's value holds from its 6th day to its 26th, and blends into its neighbours' outside them."""
    blend = max(0.0, abs(date.day - 16) - 10) / 11
    neighbour = (date.month - 1 + (1 if date.day > 16 else -1)) % 12
    return (1 - blend) * monthly[date.month - 1] + blend * monthly[neighbour]


def by_month(dates: list[datetime.date], flows: list[float]) -> list[list[float]]:
    return [[flow for date, flow in zip(dates, flows) if date.month == month] for month in range(1, 13)]


def log_correlation(flows: list[float]) -> float:
    logs = [math.log(flow) for flow in flows]
    return statistics.correlation(logs[:-1], logs[1:])


def generate(wanted: Wanted) -> list[float]:
    dates = wanted.dates()
    chance = random.Random(wanted.seed)  # Only random() is promised to repeat in every version of Python.
    storms = [-math.log(1 - chance.random()) if chance.random() < STORM_CHANCE else 0.0 for _ in dates]
    curve = duration_curve(wanted, len(dates))
    normal_scores = [NORMAL.inv_cdf((rank + 0.5) / len(dates)) for rank in range(len(dates))]
    shifts = [math.log(mean) for mean in wanted.monthly_means]
    spreads = [0.7] * 12
    drained_share = 0.1
    for _ in range(FITTING_ROUNDS):
        scores = by_rank(store_levels(storms, 1 - drained_share), normal_scores)
        flows = by_rank([in_season(shifts, date) + in_season(spreads, date) * score
                         for date, score in zip(dates, scores)], curve)
        for month, values in enumerate(by_month(dates, flows)):
            mean_error = math.log(statistics.fmean(values) / wanted.monthly_means[month])
            minimum_error = math.log(min(values) / wanted.monthly_minima[month])
            shifts[month] -= 0.3 * mean_error
            spreads[month] *= math.exp(0.05 * (minimum_error - mean_error))
        excess = (1 - log_correlation(flows)) / (1 - wanted.log_correlation)
        drained_share = min(0.9, drained_share / excess**0.3)
    return flows


def comparison(wanted: Wanted, flows: list[float]) -> str:
    cuts = [min(flows), *statistics.quantiles(flows, n=100, method="inclusive"), max(flows)]
    rows = [(f"percentile {percent:g}", flow, cuts[round(percent)]) for percent, flow in wanted.percentiles]
    rows += [("mean", wanted.mean, statistics.fmean(flows)),
             ("log correlation", wanted.log_correlation, log_correlation(flows))]
    months = list(enumerate(by_month(wanted.dates(), flows)))
    rows += [(f"month {m + 1} mean", wanted.monthly_means[m], statistics.fmean(days)) for m, days in months]
    rows += [(f"month {m + 1} minimum", wanted.monthly_minima[m], min(days)) for m, days in months]
    return "\n".join([f"{'cfs/mi2':18}{'wanted':>8}{'generated':>11}",
                      *(f"{name:18}{aim:8.3f}{got:11.3f}{got / aim - 1:+8.1%}" for name, aim, got in rows)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("statistics", type=Path, help="a TOML file like those in bench/records")
    path: Path = parser.parse_args().statistics
    wanted = Wanted(**tomllib.loads(path.read_text(encoding="utf-8")))
    cfs = [float(f"{flow * wanted.area_mi2:.3g}") for flow in generate(wanted)]
    print(f"# GENERATED, not measured: daily flow from {wanted.area_mi2:g} mi2. Do not base a permit on it.")
    print(f"# Made by bench/generate_flow.py from {path.name} with seed {wanted.seed}.")
    print("date,flow (cfs)")
    for date, flow in zip(wanted.dates(), cfs):
        print(f"{date},{flow:g}")
    print(comparison(wanted, [flow / wanted.area_mi2 for flow in cfs]), file=sys.stderr)


if __name__ == "__main__":
    main()
