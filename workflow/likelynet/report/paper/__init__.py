"""The reproduction of Young, Cantwell and Newman (2021): its notebooks and its numbers."""
