"""Traffic through kernel routes, and how much of it a failure costs."""
