"""The parameter that the overdispersed models share."""

import math

from likelynet.models.parameters.parameter import Parameter

# Below 1e-8, differences of log gamma functions of 1 / dispersion are mostly rounding error.
DISPERSION = Parameter("dispersion", domain=(1e-8, math.inf), prior="exponential(1)")
