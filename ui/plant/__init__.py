"""Work that joins the database to the analyses, shared by pages, commands and reports."""
