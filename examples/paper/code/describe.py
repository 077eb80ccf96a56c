"""Sums the panel up in three small tables. Tenure formats and draws them."""

import csv
from statistics import mean, median


def write(name, header, rows):
    with open(f"results/{name}.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def share(records, column):
    return mean(r[column] for r in records) if records else ""


with open("data/panel.csv", newline="", encoding="utf-8-sig") as file:
    panel = [{name: float(value) for name, value in row.items()} for row in csv.DictReader(file)]

bands = {}
for r in sorted(panel, key=lambda r: r["age"]):
    first = 5 * int(r["age"] // 5)
    bands.setdefault(f"{first}-{first + 4}", []).append(r)

# Rich and poor are relative to others of the same age, so that income does not stand in for age.
for records in bands.values():
    middle = median(r["income"] for r in records)
    for r in records:
        r["half"] = "upper" if r["income"] > middle else "lower"


def halves(records):
    return [[r for r in records if r["half"] == half] for half in ("lower", "upper")]


write("by_age", ["age", "observations", "median_income", "owners", "lower", "upper"], [
    [band, len(records), median(r["income"] for r in records), share(records, "owner"), *(share(h, "owner") for h in halves(records))]
    for band, records in bands.items()
])

by_year = {(r["id"], r["year"]): r for r in panel}
followed = [{**r, "moved": float(by_year[key]["owner"] != r["owner"])} for r in panel if (key := (r["id"], r["year"] + 1)) in by_year]


def compare(name, records, column):
    lower, upper = (share(h, column) for h in halves(records))
    return [name, share(records, column), lower, upper, lower - upper]


write("tenure", ["measure", "all", "lower", "upper", "gap"], [
    compare("owners", panel, "owner"),
    compare("buying", [r for r in followed if not r["owner"]], "moved"),
    compare("selling", [r for r in followed if r["owner"]], "moved"),
])

write("sample", ["measure", "value"], [
    ["households", len({r["id"] for r in panel})],
    ["observations", len(panel)],
    ["years", len({r["year"] for r in panel})],
])
