"""Who gets which report when, and the record of what each was sent."""
