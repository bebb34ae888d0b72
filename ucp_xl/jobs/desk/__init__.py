"""A load despatch centre's day: look ahead, bid, revise, explain and carry forward."""
