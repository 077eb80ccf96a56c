# A flat tax and a basic income, among workers of different skill.
#
# Utility is consumption less hours^(1 + 1/e) / (1 + 1/e), so hours have the elasticity e.
# Firms produce labour^alpha, and everyone has an equal share of their profit.
source("model/tenure.R")

workers <- function(p) {
  skill <- exp(p$skill_sd * qnorm(ppoints(p$types)) - p$skill_sd^2 / 2)
  hours <- ((1 - p$tax) * p$wage * skill)^p$elasticity
  earnings <- p$wage * skill * hours
  demand <- (p$alpha / p$wage)^(1 / (1 - p$alpha))
  consumption <- (1 - p$tax) * earnings + (1 - p$alpha) * demand^p$alpha + p$basic_income
  utility <- consumption - hours^(1 + 1 / p$elasticity) / (1 + 1 / p$elasticity)
  data.frame(skill, hours, earnings, consumption, utility, demand)
}

steady <- function(request) {
  p <- request$at
  w <- workers(p)
  if (any(w$consumption <= 0)) no_solution("some workers cannot pay the lump-sum tax")
  answer <- list(
    excess = list(labour = 1 - mean(w$skill * w$hours) / w$demand[1]),
    accounts = list(income_tax = p$tax * mean(w$earnings), basic_income = -p$basic_income),
    levels = list(hours = mean(w$hours), earnings_sd = sd(log(w$earnings)))
  )
  if (request$gains) {
    before <- workers(request$baseline)
    answer$cells <- data.frame(
      mass = 1 / p$types,
      gain = (w$utility - before$utility) / before$consumption,
      consumption = before$consumption,
      income = before$earnings,
      skill = ifelse(before$skill < 1, "below the mean", "above the mean")
    )
  }
  answer
}

tenure_serve(steady = steady)
