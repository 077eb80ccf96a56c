# The model of market.py, in R.
source("model/tenure.R")

steady <- function(request) {
  p <- request$at
  bought <- (p$income + p$transfer) / (p$price * (1 + p$tax))
  supplied <- p$price^p$elasticity
  list(
    excess = list(goods = bought / supplied - 1),
    accounts = list(sales_tax = p$tax * p$price * bought, transfer = -p$transfer),
    levels = list(quantity = bought)
  )
}

tenure_serve(steady = steady)
