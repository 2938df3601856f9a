"""What the REPL and the Jupyter kernel share: a `Workspace`, kept by an `Engine` where no accident can reach it."""
