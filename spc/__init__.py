"""Statistical process control, quality tools and acceptance sampling."""
