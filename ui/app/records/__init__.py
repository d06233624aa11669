"""What the pages that keep records share."""
