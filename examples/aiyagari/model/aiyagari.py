"""Aiyagari's (1994) economy, with taxes on interest and wages.

Households save against shocks to their labour, and cannot borrow. Firms rent their savings as capital.
This file only solves households at given prices. Tenure finds the prices, the taxes and the paths.

A point `p` holds every parameter, and the interest rate `r`. Arrays are by labour state, then by assets.
"""
from functools import lru_cache
from math import erf, sqrt

import numpy as np

import tenure


@lru_cache
def labour_chain(persistence, sd, states):
    """Tauchen's chain over three standard deviations: labour, scaled to a mean of 1, and its transitions."""
    z = np.linspace(-3, 3, states)
    cuts = (z[1:] + z[:-1]) / 2
    normal = np.vectorize(lambda x: (1 + erf(x / sqrt(2))) / 2)
    below = normal((cuts - persistence * z[:, None]) / sqrt(1 - persistence**2))
    transitions = np.diff(below, prepend=0, append=1)
    shares = np.linalg.matrix_power(transitions, 2**14)[0]
    labour = np.exp(sd * z)
    return labour[:, None] / (shares @ labour), transitions


class Period:
    """One period at given prices and taxes."""

    def __init__(self, p):
        self.p = p
        self.labour, self.transitions = labour_chain(p.persistence, p.labour_sd, p.states)
        self.assets = np.geomspace(0.25, p.most_assets + 0.25, p.points) - 0.25
        self.capital = (p.alpha * p.productivity / (p.r + p.delta)) ** (1 / (1 - p.alpha))
        self.output = p.productivity * self.capital**p.alpha
        self.wage = (1 - p.alpha) * self.output
        self.gross_return = 1 + (1 - p.interest_tax) * p.r
        self.cash = self.gross_return * self.assets + (1 - p.wage_tax) * self.wage * self.labour + p.transfer
        if self.cash.min() <= 0:
            raise tenure.NoSolution("the poorest have nothing to consume")

    def choose(self, next_marginal_value):
        """Solves the Euler equation by the endogenous grid method, and returns this period's marginal value."""
        consumption = (self.p.beta * self.transitions @ next_marginal_value) ** (-1 / self.p.risk_aversion)
        cash_needed = consumption + self.assets
        self.saving = np.array([np.interp(has, needs, self.assets) for has, needs in zip(self.cash, cash_needed)])
        self.consumption = self.cash - self.saving
        return self.gross_return * self.consumption**-self.p.risk_aversion

    def split(self):
        """Divides each saver between the two nearest points of the grid."""
        lower = np.clip(np.searchsorted(self.assets, self.saving) - 1, 0, self.p.points - 2)
        self.upper_share = (self.saving - self.assets[lower]) / np.diff(self.assets)[lower]
        self.lower = lower + self.p.points * np.arange(self.p.states)[:, None]

    def next_mass(self, mass):
        down = np.bincount(self.lower.ravel(), (mass * (1 - self.upper_share)).ravel(), mass.size)
        up = np.bincount(self.lower.ravel() + 1, (mass * self.upper_share).ravel(), mass.size)
        return self.transitions.T @ (down + up).reshape(mass.shape)

    def utility(self):
        curvature = 1 - self.p.risk_aversion
        return self.consumption**curvature / curvature if curvature else np.log(self.consumption)

    def expected(self, next_value):
        value = (self.transitions @ next_value).ravel()
        return (1 - self.upper_share) * value[self.lower] + self.upper_share * value[self.lower + 1]

    def totals(self, mass):
        """What Tenure needs of each date: excess demand, the government's accounts, and the levels to report."""
        p, assets = self.p, np.sum(mass * self.assets)
        log_consumption = np.log(self.consumption)
        return {
            "excess": {"capital": 1 - assets / self.capital},
            "accounts": {"interest_tax": p.interest_tax * p.r * assets, "wage_tax": p.wage_tax * self.wage, "transfer": -p.transfer},
            "levels": {
                "capital": np.sum(mass * self.saving),  # chosen at the end of the period
                "output": self.output,
                "consumption": np.sum(mass * self.consumption),
                "capital_output": self.capital / self.output,
                "consumption_sd": sqrt(np.sum(mass * (log_consumption - np.sum(mass * log_consumption)) ** 2)),
            },
        }


def fixed_point(step, x, tolerance):
    for _ in range(10_000):
        for _ in range(10):
            previous, x = x, step(x)
        if np.max(np.abs(x - previous) / (1 + np.abs(x))) < tolerance:
            return x
    raise tenure.NoSolution("households do not settle")


class SteadyState(Period):
    def __init__(self, p):
        super().__init__(p)
        if p.beta * self.gross_return >= 1:
            raise tenure.NoSolution("households would save without limit")
        first_guess = (self.cash - 0.95 * self.assets).clip(0.01) ** -p.risk_aversion
        self.marginal_value = fixed_point(self.choose, first_guess, 1e-11)
        self.split()
        self.mass = fixed_point(self.next_mass, np.full(self.cash.shape, 1 / self.cash.size), 1e-13)

    def value(self):
        utility = self.utility()
        return fixed_point(lambda value: utility + self.p.beta * self.expected(value), utility, 1e-13)


# Remembering a solution saves time, and changes no answer.
steady_state = lru_cache(maxsize=8)(SteadyState)


def gains(before, value):
    """The baseline's households, each with the lasting rise in consumption that would give it this lifetime value."""
    curvature = 1 - before.p.risk_aversion
    if curvature:
        gain = (value / before.value()) ** (1 / curvature) - 1
    else:
        gain = np.expm1((1 - before.p.beta) * (value - before.value()))
    labour, assets = np.broadcast_arrays(before.labour, before.assets)
    return {"mass": before.mass, "gain": gain, "consumption": before.consumption, "income": labour, "wealth": assets}


def steady(request):
    economy = steady_state(request.at)
    answer = economy.totals(economy.mass)
    if request.gains:
        answer["cells"] = gains(steady_state(request.baseline), economy.value())
    return answer


def path(request):
    before, end = steady_state(request.baseline), steady_state(request.at)
    periods = [Period(p) for p in request.dates]

    marginal_value = end.marginal_value
    for period in reversed(periods):
        marginal_value = period.choose(marginal_value)
        period.split()

    answer, mass = {"dates": []}, before.mass
    for period in periods:
        answer["dates"].append(period.totals(mass))
        mass = period.next_mass(mass)

    if request.gains:
        value = end.value()
        for period in reversed(periods):
            value = period.utility() + period.p.beta * period.expected(value)
        answer["cells"] = gains(before, value)
    return answer


if __name__ == "__main__":
    tenure.serve(steady=steady, path=path)
