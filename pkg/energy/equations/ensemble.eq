version 1
title Median of SEBAL, METRIC and SSEBop
members sebal, metric, ssebop

# The three models together. Where METRIC's or SSEBop's quantity differs from
# SEBAL's, its name ends in _metric or _ssebop.

# Daily actual evapotranspiration, the median of three models [mm/day]
et24 = max(min(et24_sebal, et24_metric), min(max(et24_sebal, et24_metric), et24_ssebop))

# Highest less lowest of the three models [mm/day]
et24_spread = max(et24_sebal, et24_metric, et24_ssebop) - min(et24_sebal, et24_metric, et24_ssebop)

# Which limit held the median model's result, as its flag; 0 if none did [-]
held = where(et24 == et24_sebal, held_sebal, where(et24 == et24_metric, held_metric, held_ssebop))
