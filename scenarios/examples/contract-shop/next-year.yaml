# The made-up shop's sales forecast for twelve months, on top of its firm orders: shoptwin run shop.yaml --with next-year.yaml
tables:
  demand: forecast.csv
