"""Questions put to the registry as it stands, or stood: trends, gaps, revisions, provenance."""
