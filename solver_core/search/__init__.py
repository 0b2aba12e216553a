"""Message passing and branching on what presolve leaves."""
