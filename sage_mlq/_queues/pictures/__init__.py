"""One layout of balls and strands, drawn as text, SVG, TikZ and Sage graphics."""
