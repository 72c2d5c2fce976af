"""A module for each kind of page. Each gathers plain values for its template."""
