"""What a panel's interviews and deaths say of each region and period."""
