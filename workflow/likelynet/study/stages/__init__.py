"""The stages of an analysis, a module each. The rules and `likelynet fit` both call them."""
