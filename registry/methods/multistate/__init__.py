"""A continuous-time Markov model of health and death, fitted to a panel."""
