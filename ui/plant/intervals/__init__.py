"""From the register's records to accepted intervals."""
