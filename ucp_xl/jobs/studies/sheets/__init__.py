"""What each study writes. Nothing here solves."""
