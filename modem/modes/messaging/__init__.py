"""APRS messages and emergencies, beside whichever ports are in packet mode."""
