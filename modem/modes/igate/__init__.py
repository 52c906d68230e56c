"""The gate between the radio and APRS-IS."""
