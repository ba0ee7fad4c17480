"""The report's sections on a researcher's own questions."""
