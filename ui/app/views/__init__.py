"""The pages, a package to an area. Each package lists its `PAGES`."""
