"""Design-stage estimates for software. The constants are empirical, so every figure is a planning estimate."""
