"""Why something is short or spilt. Each cause is read off the schedule, never guessed."""
