# The model of market.py, in Julia.
include("tenure.jl")

function steady(request)
    p = request["at"]
    bought = (p["income"] + p["transfer"]) / (p["price"] * (1 + p["tax"]))
    supplied = float(p["price"])^p["elasticity"]
    return (
        excess = (goods = bought / supplied - 1,),
        accounts = (sales_tax = p["tax"] * p["price"] * bought, transfer = -p["transfer"]),
        levels = (quantity = bought,),
    )
end

tenure_serve(steady = steady)
