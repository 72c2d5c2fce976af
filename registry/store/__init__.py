"""The database: its schema, its transactions, and bulk reads and writes."""
