"""Schema, migrations and transactions: all the SQL."""
