"""The vocabulary that every other part shares. Nothing here touches a database."""
