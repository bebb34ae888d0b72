"""The risk of shortage when units trip: exact by `convolution`, or else by `sampling`."""
