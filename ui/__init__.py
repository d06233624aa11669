"""The command line, the app and the reports."""
