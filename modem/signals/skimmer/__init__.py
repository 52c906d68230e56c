"""Names and copies every signal in an HF passband at once."""
