"""Peak files of any layout."""
