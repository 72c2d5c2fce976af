"""Production with nobody watching: the inbox, and the process that runs the schedules."""
