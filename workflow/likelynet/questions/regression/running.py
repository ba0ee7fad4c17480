"""From a formula and a fit to a regression."""

from likelynet.core.errors import UserError
from likelynet.posterior import Posterior
from likelynet.questions.regression import of_nodes, of_pairs
from likelynet.questions.regression.columns import check_terms
from likelynet.questions.regression.formula import parse
from likelynet.questions.regression.result import Regression


def regress(posterior: Posterior, formula: str) -> Regression:
    """Regress a fit's pairs or nodes, as in `strength ~ same(sex)` or `survived ~ degree`."""
    parsed, model = parse(formula), posterior.model
    check_terms(parsed, model.measurements, model.directed)
    if model.prior_only:
        raise parsed.error("a `prior_only` run has no measurements to regress.")
    try:
        found = (of_pairs if parsed.of_pairs else of_nodes).regress(posterior, parsed)
    except UserError as error:
        raise parsed.error(str(error)) from None
    if not posterior.diagnostics["converged"]:
        found.notes.append("The fit did not converge, so do not use these numbers yet.")
    return found
