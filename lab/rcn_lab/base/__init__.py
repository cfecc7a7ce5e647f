"""What all the other parts use."""
