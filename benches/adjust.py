"""The benchmark's yardstick: HINDPETRO's 1:2 bonus from a contract master, in Polars."""

import sys
from datetime import date

import polars as pl

FROM_1970_TO_1980 = 315_532_800
columns = ["TckrSymb", "XpryDt", "StrkPric", "OptnTp", "NewBrdLotQty", "BidIntrvl", "BasePric", "MaxTradQty"]


def adjusted(paise, tick):
    """Divides by 1.5 and rounds to the tick, halves up, in whole numbers."""
    return (paise * 4 + tick * 3) // (tick * 6) * tick


future = pl.col("OptnTp") == "XX"
strike = pl.when(~future).then("StrkPric")
lot, freeze = pl.col("NewBrdLotQty"), pl.col("MaxTradQty").cast(pl.Int64) - 1
new_lot = (lot * 3 + 1) // 2
(
    pl.read_csv(sys.argv[1], columns=columns)
    .filter(pl.col("TckrSymb") == "HINDPETRO")
    .select(
        symbol="TckrSymb",
        expiry=pl.from_epoch(pl.col("XpryDt") + FROM_1970_TO_1980).dt.date(),
        option_type=pl.when(future).then(pl.lit("FUT")).otherwise("OptnTp"),
        old_strike=strike / 100,
        new_strike=adjusted(strike, 5) / 100,
        old_price=pl.col("BasePric") / 100,
        new_price=pl.when(future).then(adjusted(pl.col("BasePric"), pl.col("BidIntrvl"))) / 100,
        old_lot=lot,
        new_lot=new_lot,
        old_freeze=freeze,
        new_freeze=freeze * new_lot // lot,
    )
    .filter(pl.col("expiry") >= date(2024, 6, 21))
    .sort("expiry", "old_strike", "option_type")
    .write_csv(sys.stdout.buffer, float_precision=2)
)
