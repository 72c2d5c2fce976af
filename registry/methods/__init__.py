"""The statistics: pure functions on arrays whose last axis is age. No database, file or clock."""
