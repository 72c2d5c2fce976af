"""Life tables, with and without a cause, and deaths by cause across regions."""
