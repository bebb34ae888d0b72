"""The one reader of the times, days and units of a table over time, typed or downloaded."""
