"""Binary phase-shift keying, as in PSK31: a zero reverses the phase, and a one keeps it."""
