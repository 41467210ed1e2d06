"""The command line: click commands and rich tables."""
