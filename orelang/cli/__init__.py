"""The `ore` command."""
