"""What every reader hands on: series of numbers, and the curves that they pair into."""
