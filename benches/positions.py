"""The benchmark's yardstick for a large book: a 1:2 bonus on a lot of 1,350, in Polars."""

import sys

import polars as pl

future, old, price = pl.col("option_type") == "FUT", pl.col("quantity"), pl.col("price")
new, adjusted = old // 1350 * 2025, lambda column: (pl.col(column) / 1.5 * 20).round() / 20
before, after = pl.coalesce("strike", price) * old, pl.coalesce(adjusted("strike"), adjusted("price")) * new
pl.read_csv(sys.argv[1], schema_overrides={"strike": pl.Float64}).select(
    "clearing_member", "trading_member", "client", "symbol", "expiry", "option_type",
    old_strike="strike", new_strike=adjusted("strike"), old_quantity=old, new_quantity=new,
    old_price=price, new_price=adjusted("price"), carry_value=pl.when(future).then(before),
    rounding=after - before, orders_to_close=(new.abs() + 60749) // 60750,
).write_csv(sys.stdout.buffer, float_precision=2)
