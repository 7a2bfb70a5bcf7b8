"""What all parts stand on: types, options and limits, interrupts, partitions, polynomials, and reading input."""
