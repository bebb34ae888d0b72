"""`doctor`: what works on this computer, as a report that a user can send to us."""
