version 1

# What a view adds to a pixel's sums. Days of more reference ET tell more.
weight = coalesce(reference + 0 * fraction, 0)
dryness = weight * max(1 - bucket / 0.3, 0)
new_weight = sum_weight + weight
new_fraction = sum_fraction + coalesce(weight * fraction, 0)
new_bucket = sum_bucket + coalesce(weight * bucket, 0)
new_dry = sum_dry + coalesce(dryness, 0)
new_dry_fraction = sum_dry_fraction + coalesce(dryness * fraction, 0)
new_most = max(most, coalesce(fraction, 0))

# Mean fraction of the views [-]
mean = sum_fraction / sum_weight

# Fraction on dry days. If none was seen, only ground that evaporates more than rain could explain is taken as watered [-]
dry_fraction = (sum_dry_fraction + 0.3 * clamp((mean - 0.85) * 4, 0, 1)) / (sum_dry + 0.3)

# How far the pixel follows the rain: 1 if rain-fed, and 0 if irrigated or open water [-]
following = clamp((0.55 - dry_fraction) / 0.3, 0, 1)
level = mean - following * sum_bucket / sum_weight

# A residual is forgotten in 30 days on rain-fed ground, and more slowly where only the views know [1/day]
rate = 1 / (30 + 90 * (1 - following))
new_decay = exp(-rate)
new_growth = exp(rate)

# Between two views the residual is the sum of one part that fades and one that grows.
# That is nearly a line across a short gap, and comes back to 0 within a long one.
since = today - last_day
until = next_day - today
from_last = exp(max(-rate * since, -20))
to_next = exp(max(-rate * until, -20))
across = from_last * to_next
fading = from_last * (last_residual - across * next_residual) / (1 - across^2)
growing = to_next * (next_residual - across * last_residual) / (1 - across^2)

# Of the coming days, those within 16 of a view [day]
seen = min(clamp(17 - since, 0, days) + clamp(days + 16 - until, 0, days), days)
