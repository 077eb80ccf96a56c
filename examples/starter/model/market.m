function market()
% The model of market.py, in Matlab or Octave.
tenure_serve(struct('steady', @steady));
end

function answer = steady(request)
p = request.at;
bought = (p.income + p.transfer) / (p.price * (1 + p.tax));
supplied = p.price ^ p.elasticity;
answer.excess.goods = bought / supplied - 1;
answer.accounts.sales_tax = p.tax * p.price * bought;
answer.accounts.transfer = -p.transfer;
answer.levels.quantity = bought;
end
