"""`ties: strength`: a continuous strength for every pair, integrated out of the likelihood."""
