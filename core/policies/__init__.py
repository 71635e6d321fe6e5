"""The policies by name. A new one is a module here with a `POLICY`, a line below, and its name
in `core.stock_point.POLICY_NAMES`."""

from core.policies import auto, consignment, continuous, fixed, minmax, minmax_error, seasonal
from core.policy import Policy

POLICIES: dict[str, Policy] = {
    "fixed": fixed.POLICY,
    "seasonal": seasonal.POLICY,
    "continuous": continuous.POLICY,
    "minmax": minmax.POLICY,
    "minmax-error": minmax_error.POLICY,
    "consignment": consignment.POLICY,
    "auto": auto.POLICY,
}
