"""The whole instance as a model for OR-Tools CP-SAT, which can prove a plan."""
