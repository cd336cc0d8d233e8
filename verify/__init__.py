"""Answer preservation, proofs, fuzzing, benchmark sets and grading."""
