"""Prevalence by age, from loaded tables or from respondents."""
