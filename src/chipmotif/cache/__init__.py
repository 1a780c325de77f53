"""What all of a user's projects share between runs."""
