"""Activities of variable intensity, with feeding links (Bianco et al., 2023)."""
