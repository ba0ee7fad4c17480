"""The parts of `network: learned`: its terms, its groups, and the evidence on each pair."""
