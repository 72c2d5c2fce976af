"""From a sheet to a table of text with the kind's columns: header, notes, wide forms, mapping."""
