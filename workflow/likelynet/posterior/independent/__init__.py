"""What follows from the draws where pairs are independent, given the parameters."""
