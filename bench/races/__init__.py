"""taut beside other tools. `catalogue` lists the races, and docs/performance.md gives the method."""
