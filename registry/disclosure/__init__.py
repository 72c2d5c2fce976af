"""What publication withholds: masks, the sums that they must survive, and rounding."""
