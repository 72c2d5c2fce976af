"""Writing a mail and handing it to a server."""
