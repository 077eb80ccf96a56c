"""A market with a sales tax. Buyers spend their income and a transfer, and supply rises with the price."""
import tenure


def steady(request):
    p = request.at  # every parameter and price, by name
    bought = (p.income + p.transfer) / (p.price * (1 + p.tax))
    supplied = p.price**p.elasticity
    return {
        "excess": {"goods": bought / supplied - 1},
        "accounts": {"sales_tax": p.tax * p.price * bought, "transfer": -p.transfer},
        "levels": {"quantity": bought},
    }


tenure.serve(steady=steady)
